// The WASI calls, in C over libc. They behave as those of backends/host/wasi.ts do.

import { ERRNOS, FIRST_FILE, FIRST_PREOPEN, OPEN_BITS, PREOPENS, wasiCallOf } from "../../rtyper/lowlevel/wasi.ts";
import type { WasiCallName, WasiOpName } from "../../rtyper/lowlevel/wasi.ts";

export function printWasiCalls(ops: readonly WasiOpName[]): string {
  return [SUPPORT, ...ops.map((op) => CALLS[wasiCallOf(op)])].join("\n") + "\n";
}

const { EBADF, EINVAL, EIO, EMFILE, ENAMETOOLONG } = ERRNOS;
const { lookup, open, rights, descriptor } = OPEN_BITS;

/** The C compiler drops whatever the chosen calls do not use. */
const SUPPORT = `extern char **environ;
#define WORD(address) (*(any_u32 *)(memory + (address)))

static u32 last_error(void) {
  static const u8 errnos[][2] = {
${Object.entries(ERRNOS)
  .map(([name, number]) => `    {${name}, ${number}},`)
  .join("\n")}
  };
  for (u32 i = 0; i < sizeof errnos / sizeof *errnos; i++) if (errnos[i][0] == errno) return errnos[i][1];
  return ${EIO};
}

/* For each file that the program has open, the system's descriptor plus 1. */
#define MAX_FILES 1024
SHARED int files[MAX_FILES];

static int system_fd(u32 fd) {
  if (fd < ${FIRST_PREOPEN}) return fd;
  return fd - ${FIRST_FILE} < MAX_FILES ? files[fd - ${FIRST_FILE}] - 1 : -1;
}

static const char *preopen(u32 fd) {
  return ${PREOPENS.map((name, index) => `fd == ${FIRST_PREOPEN + index} ? "${name}" : `).join("")}0;
}

/* After a failed read or write. Waits if the descriptor, which another process may have made non-blocking, is not ready. */
static int should_retry(int fd, short event) {
  if (errno != EAGAIN && errno != EWOULDBLOCK) return errno == EINTR;
  struct pollfd request = {.fd = fd, .events = event};
  return poll(&request, 1, -1) >= 0 || errno == EINTR;
}

static u32 measure_strings(char **strings, u32 count, u32 size) {
  WORD(count) = WORD(size) = 0;
  for (; *strings; strings++) {
    WORD(count) += 1;
    WORD(size) += strlen(*strings) + 1;
  }
  return 0;
}

static u32 copy_strings(char **strings, u32 pointers, u32 text) {
  for (; *strings; strings++, pointers += 4) {
    size_t size = strlen(*strings) + 1;
    WORD(pointers) = text;
    memcpy(memory + text, *strings, size);
    text += size;
  }
  return 0;
}`;

const CALLS: Record<WasiCallName, string> = {
  args_sizes_get: `
static u32 wasi_args_sizes_get(u32 count, u32 size) { return measure_strings(arguments, count, size); }`,

  args_get: `
static u32 wasi_args_get(u32 pointers, u32 text) { return copy_strings(arguments, pointers, text); }`,

  environ_sizes_get: `
static u32 wasi_environ_sizes_get(u32 count, u32 size) { return measure_strings(environ, count, size); }`,

  environ_get: `
static u32 wasi_environ_get(u32 pointers, u32 text) { return copy_strings(environ, pointers, text); }`,

  clock_time_get: `
static u32 wasi_clock_time_get(u32 clock, u64 precision, u32 time) {
  struct timespec now;
  if (clock > 1) return ${EINVAL};
  if (clock_gettime(clock == 0 ? CLOCK_REALTIME : CLOCK_MONOTONIC, &now) != 0) return last_error();
  *(any_u64 *)(memory + time) = now.tv_sec * 1000000000ull + now.tv_nsec;
  return 0;
}`,

  poll_oneoff: `
static u32 wasi_poll_oneoff(u32 subscription, u32 event, u32 count, u32 written) {
  if (count != 1 || memory[subscription + 8] != 0 || WORD(subscription + 40) != 0) return ${EINVAL};
  u64 timeout = *(any_u64 *)(memory + subscription + 24);
  struct timespec delay = {timeout / 1000000000, timeout % 1000000000};
  if (nanosleep(&delay, 0) != 0 && errno != EINTR) return last_error();
  memset(memory + event, 0, 32);
  memcpy(memory + event, memory + subscription, 8);
  WORD(written) = 1;
  return 0;
}`,

  random_get: `
static u32 wasi_random_get(u32 buffer, u32 length) {
  for (u64 done = 0; done < length; done += 256) {
    if (getentropy(memory + buffer + done, length - done < 256 ? length - done : 256) != 0) return last_error();
  }
  return 0;
}`,

  fd_read: `
static NOINLINE u32 wasi_fd_read(u32 fd, u32 vectors, u32 count, u32 result) {
  int file = system_fd(fd);
  ssize_t length = 0;
  if (file < 0) return ${EBADF};
  /* Fills only the first buffer that has room: a second read could block with data in hand. */
  for (; count > 0 && WORD(vectors + 4) == 0; count--) vectors += 8;
  while (count > 0 && (length = read(file, memory + WORD(vectors), WORD(vectors + 4))) < 0) {
    if (!should_retry(file, POLLIN)) return last_error();
  }
  WORD(result) = length;
  return 0;
}`,

  fd_write: `
static NOINLINE u32 wasi_fd_write(u32 fd, u32 vectors, u32 count, u32 result) {
  int file = system_fd(fd);
  u32 total = 0;
  if (file < 0) return ${EBADF};
  for (; count > 0; count--, vectors += 8) {
    for (u32 done = 0, length = WORD(vectors + 4); done < length;) {
      ssize_t written = write(file, memory + WORD(vectors) + done, length - done);
      if (written >= 0) done += written;
      else if (!should_retry(file, POLLOUT)) return last_error();
    }
    total += WORD(vectors + 4);
  }
  WORD(result) = total;
  return 0;
}`,

  fd_close: `
static u32 wasi_fd_close(u32 fd) {
  int file = system_fd(fd);
  if (file < 0) return ${EBADF};
  if (fd < ${FIRST_PREOPEN}) return 0;
  files[fd - ${FIRST_FILE}] = 0;
  return close(file) == 0 || errno == EINTR ? 0 : last_error();
}`,

  fd_prestat_get: `
static u32 wasi_fd_prestat_get(u32 fd, u32 prestat) {
  if (!preopen(fd)) return ${EBADF};
  WORD(prestat) = 0;
  WORD(prestat + 4) = strlen(preopen(fd));
  return 0;
}`,

  fd_prestat_dir_name: `
static u32 wasi_fd_prestat_dir_name(u32 fd, u32 path, u32 length) {
  const char *name = preopen(fd);
  if (!name) return ${EBADF};
  if (length < strlen(name)) return ${ENAMETOOLONG};
  memcpy(memory + path, name, strlen(name));
  return 0;
}`,

  path_open: `
static NOINLINE u32 wasi_path_open(u32 directory, u32 lookup, u32 path, u32 length, u32 how, u64 rights,
                                   u64 inherited, u32 fd_flags, u32 result) {
  static char name[4096];
  if (!preopen(directory)) return ${EBADF};
  if (memchr(memory + path, 0, length)) return ${EINVAL};
  u32 start = preopen(directory)[0] == '/';
  if (length >= sizeof name - start) return ${ENAMETOOLONG};
  name[0] = '/';
  memcpy(name + start, memory + path, length);
  name[start + length] = 0;

  int flags = !(rights & ${rights.write}) ? O_RDONLY : rights & ${rights.read} ? O_RDWR : O_WRONLY;
  if (!(lookup & ${lookup.follow})) flags |= O_NOFOLLOW;
  if (how & ${open.create}) flags |= O_CREAT;
  if (how & ${open.directory}) flags |= O_DIRECTORY;
  if (how & ${open.exclusive}) flags |= O_EXCL;
  if (how & ${open.truncate}) flags |= O_TRUNC;
  if (fd_flags & ${descriptor.append}) flags |= O_APPEND;

  int slot = 0, file;
  while (files[slot]) if (++slot == MAX_FILES) return ${EMFILE};
  while ((file = open(name, flags, 0666)) < 0) if (errno != EINTR) return last_error();
  files[slot] = file + 1;
  WORD(result) = ${FIRST_FILE} + slot;
  return 0;
}`,

  proc_exit: `
static __attribute__((noreturn)) void wasi_proc_exit(u32 status) { _exit(status & 255); }`,
};
