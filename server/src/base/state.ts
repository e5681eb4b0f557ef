/** What was saved. `restore` may be called any number of times, in any order with other saved states. */
export interface SavedState {
  restore(): void;
  /** Roughly the memory that this state keeps alive. */
  readonly bytes: number;
}

/** For an object that saves itself better than a copy could, such as memory with copy-on-write pages. */
export interface SavesItself {
  saveState(): SavedState;
}

const unsaved = new WeakSet<object>();

/** Keeps an object, and all that only it leads to, out of saved states: constants, caches and host objects. */
export function outsideState<T extends object>(object: T): T {
  unsaved.add(object);
  return object;
}

/**
 * Saves every object reachable from `roots`, to be restored in place. Models therefore need no code for
 * stepping back, as long as their state is in ordinary fields: closures and #private fields are not seen.
 */
export function saveState(...roots: object[]): SavedState {
  const seen = new Set<object>();
  const parts: SavedState[] = [];
  const visit = (value: unknown): void => {
    if (typeof value === 'object' && value !== null && !unsaved.has(value)) seen.add(value);
  };
  roots.forEach(visit);
  // A Set's iterator also yields what is added on the way.
  for (const object of seen) parts.push(saveObject(object, visit));
  return {
    restore: () => parts.forEach((part) => part.restore()),
    bytes: parts.reduce((sum, part) => sum + part.bytes, 0),
  };
}

const OBJECT_BYTES = 200;
const FIELD_BYTES = 16;
const PAGE_BYTES = 1 << 16;

function saveObject(object: object, visit: (value: unknown) => void): SavedState {
  if ('saveState' in object && typeof object.saveState === 'function') {
    return (object as SavesItself).saveState();
  }
  if (ArrayBuffer.isView(object))
    return saveBytes(new Uint8Array(object.buffer, object.byteOffset, object.byteLength));
  const saved = (values: unknown[], restore: () => void): SavedState => {
    values.forEach(visit);
    return { restore, bytes: OBJECT_BYTES + FIELD_BYTES * values.length };
  };
  if (Array.isArray(object)) {
    const items: unknown[] = object.slice();
    return saved(items, () => {
      object.length = items.length;
      for (let i = 0; i < items.length; i++) if (object[i] !== items[i]) object[i] = items[i];
    });
  }
  // By tag, since a user's predictor may bring the classes of another realm.
  const tag = Object.prototype.toString.call(object);
  if (tag === '[object Map]') {
    const map = object as Map<unknown, unknown>;
    const [keys, values] = [[...map.keys()], [...map.values()]];
    return saved(keys.concat(values), () => {
      map.clear();
      keys.forEach((key, i) => map.set(key, values[i]));
    });
  }
  if (tag === '[object Set]') {
    const set = object as Set<unknown>;
    const items = [...set];
    return saved(items, () => {
      set.clear();
      items.forEach((item) => set.add(item));
    });
  }
  const fields = object as Record<string, unknown>;
  const copy = { ...fields };
  return saved(Object.values(copy), () => {
    for (const key of Object.keys(fields)) if (!Object.hasOwn(copy, key)) delete fields[key];
    // Writing only what changed leaves V8's constant fields constant.
    for (const key of Object.keys(copy)) if (!Object.is(fields[key], copy[key])) fields[key] = copy[key];
  });
}

/** Most of a big table is never written, so a page that repeats one word is kept as that word. */
function saveBytes(bytes: Uint8Array): SavedState {
  const whole = bytes.byteOffset % 4 === 0 ? bytes.length - (bytes.length % PAGE_BYTES) : 0;
  const rest = bytes.slice(whole);
  if (whole === 0) return { restore: () => bytes.set(rest), bytes: OBJECT_BYTES + rest.length };
  const pageAt = (i: number): Int32Array =>
    new Int32Array(bytes.buffer, bytes.byteOffset + i * PAGE_BYTES, PAGE_BYTES / 4);
  const pages = Array.from({ length: whole / PAGE_BYTES }, (_, i) => {
    const page = pageAt(i);
    return isUniform(page) ? page[0] : page.slice();
  });
  return {
    restore() {
      pages.forEach((saved, i) => {
        const page = pageAt(i);
        if (typeof saved !== 'number') page.set(saved);
        // Reading a page that was never written takes no memory; filling it would.
        else if (page[0] !== saved || !isUniform(page)) page.fill(saved);
      });
      bytes.set(rest, whole);
    },
    bytes: OBJECT_BYTES + rest.length + PAGE_BYTES * pages.filter((page) => typeof page !== 'number').length,
  };
}

function isUniform(words: Int32Array): boolean {
  for (let i = 1; i < words.length; i++) if (words[i] !== words[0]) return false;
  return true;
}
