// launcher COMMAND [ARG...]: runs the command, ends as it did, and writes "SECONDS PEAK_BYTES" to descriptor 3.
// Node cannot ask for a child's peak memory. Its own size and its cost of spawning would also hide a small child's.

#define _DEFAULT_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#define RSS_UNIT 1
#else
#define RSS_UNIT 1024
#endif

enum { REPORT = 3, CANNOT_RUN = 127 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  if (argc < 2) return CANNOT_RUN;
  fcntl(REPORT, F_SETFD, FD_CLOEXEC);
  double start = now();
  pid_t child = fork();
  if (child == 0) execvp(argv[1], argv + 1);
  int status;
  struct rusage usage;
  if (child <= 0 || wait4(child, &status, 0, &usage) < 0) {
    perror(argv[1]);
    return CANNOT_RUN;
  }
  dprintf(REPORT, "%.9f %lld\n", now() - start, (long long)usage.ru_maxrss * RSS_UNIT);
  if (WIFSIGNALED(status)) raise(WTERMSIG(status));
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
