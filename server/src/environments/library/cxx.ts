import type { Functions } from '../caller';
import { fault } from '../halt';
import { STDLIB } from './stdlib';

/** What the core of C++ needs: `new`, `delete`, and guards for local statics. Nothing can be thrown. */
export const CXX: Functions = {
  '_Znwj _Znwm _Znaj _Znam': STDLIB.malloc,
  '_ZdlPv _ZdlPvj _ZdlPvm _ZdaPv _ZdaPvj _ZdaPvm': STDLIB.free,
  __cxa_guard_acquire: (c) => Number(c.memory.integer(c.pointer(), 1) === 0n),
  __cxa_guard_release: (c) => c.memory.setInteger(c.pointer(), 1, 1),
  __cxa_pure_virtual: () => fault('a pure virtual function was called'),
  __cxa_throw_bad_array_new_length: () => fault('new was given an impossible length'),
  '_Unwind_Resume __gxx_personality_v0 __cxa_guard_abort __cxa_begin_catch _ZSt9terminatev': () =>
    fault('C++ exceptions are not supplied'),
};

/** Programs only take the addresses of these: their own module's, and the classes of `type_info`. */
export const CXX_OBJECTS = [
  '__dso_handle',
  ...['17__class', '20__si_class', '21__vmi_class'].map((kind) => `_ZTVN10__cxxabiv1${kind}_type_infoE`),
];
