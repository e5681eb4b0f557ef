/** Linux's error numbers, which its calls return negated, and their texts. */
const ERRORS = {
  EPERM: [1, 'Operation not permitted'],
  ENOENT: [2, 'No such file or directory'],
  EIO: [5, 'Input/output error'],
  EBADF: [9, 'Bad file descriptor'],
  ENOMEM: [12, 'Cannot allocate memory'],
  EACCES: [13, 'Permission denied'],
  EEXIST: [17, 'File exists'],
  ENODEV: [19, 'No such device'],
  ENOTDIR: [20, 'Not a directory'],
  EISDIR: [21, 'Is a directory'],
  EINVAL: [22, 'Invalid argument'],
  EMFILE: [24, 'Too many open files'],
  ENOTTY: [25, 'Inappropriate ioctl for device'],
  EFBIG: [27, 'File too large'],
  ENOSPC: [28, 'No space left on device'],
  ESPIPE: [29, 'Illegal seek'],
  EROFS: [30, 'Read-only file system'],
  ERANGE: [34, 'Numerical result out of range'],
  ENAMETOOLONG: [36, 'File name too long'],
  ENOSYS: [38, 'Function not implemented'],
} as const;

export const Errno = Object.fromEntries(
  Object.entries(ERRORS).map(([name, [number]]) => [name, number as number]),
) as Readonly<Record<keyof typeof ERRORS, number>>;

export function errorText(errno: number): string {
  const known = Object.values(ERRORS).find(([number]) => number === errno);
  return known?.[1] ?? (errno === 0 ? 'Success' : `Unknown error ${errno}`);
}
