const REASONS: Record<string, string> = {
  EACCES: "permission denied",
  EBADF: "this descriptor is not open for that",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the size that the system allows",
  EIO: "the device reported an input/output error",
  EISDIR: "this is a directory, not a file",
  ELOOP: "its symbolic links form a loop",
  EMFILE: "too many files are open",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or directory",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of the path is not a directory",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

export function errorCode(error: unknown): string | undefined {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  return typeof code === "string" ? code : undefined;
}

/** The cause in words, without the system call and path that Node puts in its messages. */
export function describeSystemError(error: unknown): string {
  return REASONS[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : `${error}`);
}

/** For a call whose failure is no error. */
export function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
