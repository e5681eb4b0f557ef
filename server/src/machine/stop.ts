/** Why a machine is not running. */
export type Stop = { readonly reason: 'exit'; readonly exitCode: number } | Failure;

/** A stop short of the exit. After `input` the machine can go on, once there is more. */
export interface Failure {
  readonly reason: 'fault' | 'limit' | 'input';
  readonly pc: number;
  readonly message: string;
  /** Another instruction that has a part in it. */
  readonly related?: { readonly pc: number; readonly message: string };
  /** What it waits for is leave to make a file call; see `Journal.mode`. */
  readonly isHeld?: boolean;
}
