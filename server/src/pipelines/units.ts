import { Unit } from '../machine/sites';

/** Whether an instruction's result comes from memory. */
export function loads(unit: Unit): boolean {
  return unit === Unit.Load || unit === Unit.Atomic;
}

export function accessesMemory(unit: Unit): boolean {
  return loads(unit) || unit === Unit.Store;
}
