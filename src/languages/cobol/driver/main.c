/* Runs one call of a COBOL exit, whose PROGRAM-ID is the first argument. The host is on file descriptor 3.
   A function here whose name starts with cob_ replaces libcob's, because the exit is linked with this file. */
#include "driver.h"
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

enum { HOST = 3, HEADER = 5 };
static char *outbox, *inbox, *unread;
static size_t outbox_size, outbox_room;
static volatile sig_atomic_t is_sending;
static Place last_place = {"", 0};
static long long output_left;

enum { COUNTERS = 1 << 17 };
static struct Counter {
  Place place;
  long long count;
} *counters;

static void *checked(void *allocated) {
  if (!allocated) hllx_fail("memory", "");
  return allocated;
}

Place hllx_place(void) {
  const cob_module *module = cob_get_global_ptr()->cob_current_module;
  if (module && module->module_stmt && module->module_sources) {
    last_place.file = module->module_sources[COB_GET_FILE_NUM(module->module_stmt)];
    last_place.line = COB_GET_LINE_NUM(module->module_stmt);
  }
  return last_place;
}

void hllx_add(const void *bytes, size_t size) {
  const uint32_t length = size;
  if (outbox_size + 4 + size > outbox_room) {
    const size_t room = (outbox_size + 4 + size) * 3 / 2;
    outbox = checked(realloc(outbox, room));
    outbox_room = room;
  }
  memcpy(outbox + outbox_size, &length, 4);
  memcpy(outbox + outbox_size + 4, bytes, size);
  outbox_size += 4 + size;
}

void hllx_add_text(const char *text) { hllx_add(text, strlen(text)); }

void hllx_add_number(long long number) {
  char text[24];
  hllx_add(text, sprintf(text, "%lld", number));
}

void hllx_begin(char kind, Place place) {
  is_sending = 1;
  outbox[0] = kind;
  outbox_size = HEADER;
  hllx_add_text(place.file);
  hllx_add_number(place.line);
}

void hllx_send(void) {
  const uint32_t length = outbox_size - HEADER;
  memcpy(outbox + 1, &length, 4);
  for (ssize_t done = 0, count; done < (ssize_t)outbox_size; done += count) {
    if ((count = write(HOST, outbox + done, outbox_size - done)) <= 0) _exit(1);
  }
  is_sending = 0;
}

static void read_all(void *into, size_t size) {
  for (ssize_t done = 0, count; done < (ssize_t)size; done += count) {
    if ((count = read(HOST, (char *)into + done, size - done)) <= 0) _exit(0);
  }
}

void hllx_receive(void) {
  char header[HEADER];
  uint32_t length;
  read_all(header, HEADER);
  memcpy(&length, header + 1, 4);
  unread = inbox = checked(realloc(inbox, length));
  read_all(inbox, length);
}

const char *hllx_take(size_t *size) {
  uint32_t length;
  memcpy(&length, unread, 4);
  unread += 4 + length;
  *size = length;
  return unread - length;
}

long long hllx_take_number(void) {
  char text[24] = "";
  size_t size;
  const char *digits = hllx_take(&size);
  return atoll(memcpy(text, digits, size < sizeof text ? size : sizeof text - 1));
}

static void send_counts(void) {
  const struct Counter *all = counters;
  if (!all) return;
  counters = NULL;
  hllx_begin('N', last_place);
  for (const struct Counter *each = all; each < all + COUNTERS; each++) {
    if (!each->count) continue;
    hllx_add_text(each->place.file);
    hllx_add_number(each->place.line);
    hllx_add_number(each->count);
  }
  hllx_send();
}

void hllx_fail(const char *reason, const char *detail) {
  const Place place = hllx_place();
  fflush(stdout);
  send_counts();
  hllx_begin('F', place);
  hllx_add_text(reason);
  hllx_add(detail, strnlen(detail, 1000));
  hllx_send();
  _exit(0);
}

void cob_stop_run(const int return_code) {
  fflush(stdout);
  send_counts();
  hllx_begin('E', hllx_place());
  hllx_add_number(return_code);
  hllx_add_area();
  hllx_send();
  _exit(0);
}

static void on_statement(void) {
  const Place place = hllx_place();
  if (!counters) return;
  size_t at = (uintptr_t)place.file * 7919 + place.line;
  for (int tries = 0; tries < COUNTERS; tries++, at++) {
    struct Counter *each = &counters[at % COUNTERS];
    if (each->count && (each->place.file != place.file || each->place.line != place.line)) continue;
    each->place = place;
    each->count++;
    return;
  }
}

void cob_trace_stmt(const char *name) { on_statement(); }
#if __LIBCOB_VERSION > 3 || __LIBCOB_VERSION_MINOR >= 2
void cob_trace_statement(const enum cob_statement statement) { on_statement(); }
#endif

static int on_error(char *message) { hllx_fail("error", message); }

static void on_signal(int number) {
  if (number == SIGPROF || number == SIGXCPU) {
    /* No message can start inside another. The status then tells the host which signal it was. */
    if (is_sending) _exit(128 + number);
    hllx_fail("cpu", "");
  }
  hllx_fail(number == SIGSEGV || number == SIGBUS ? "address" : "signal", strsignal(number));
}

static ssize_t on_output(void *cookie, const char *bytes, size_t size) {
  if (output_left < 0) return size;
  output_left -= size;
  hllx_begin('O', last_place);
  hllx_add(bytes, size);
  hllx_send();
  return size;
}

static void catch_failures(void) {
  static char stack[1 << 16];
  sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
  const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK | SA_RESETHAND | SA_NODEFER};
  const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGPROF, SIGXCPU};
  for (size_t at = 0; at < sizeof signals / sizeof *signals; at++) sigaction(signals[at], &action, NULL);
  int (*handler)(char *) = on_error;
  cob_sys_error_proc("\0", &handler);
}

static cob_field text_field(const char *text, size_t size) {
  static const cob_field_attr attributes = {COB_TYPE_ALPHANUMERIC};
  return (cob_field){size, (unsigned char *)text, &attributes};
}

static void receive_start(void) {
  size_t size;
  hllx_receive();
  const char *text = hllx_take(&size);
  cob_field name = text_field("COB_CURRENT_DATE", 16), value = text_field(text, size);
  cob_set_environment(&name, &value);

  static const cob_field_attr binary = {COB_TYPE_NUMERIC_BINARY, 9, 0, COB_FLAG_HAVE_SIGN | COB_FLAG_REAL_BINARY};
  int seed = hllx_take_number();
  cob_intr_random(1, &(cob_field){sizeof seed, (unsigned char *)&seed, &binary});

  output_left = hllx_take_number();
  if (hllx_take_number()) counters = checked(calloc(COUNTERS, sizeof *counters));
}

int main(int argc, char **argv) {
  if (argc < 2) return 2;
  outbox = malloc(outbox_room = 1 << 16);
  stdout = stderr = fopencookie(NULL, "w", (cookie_io_functions_t){.write = on_output});
  setvbuf(stdout, NULL, _IOLBF, 1 << 13);

  cob_init(1, argv);
  catch_failures();
  int (*program)(void *) = cob_resolve(argv[1]);

  receive_start();
  if (!program) hllx_fail("error", cob_resolve_error());
  unsigned char *area = hllx_receive_area();
  const long cpu_ms = getenv("HLLX_CPU_MS") ? atol(getenv("HLLX_CPU_MS")) : 0;
  setitimer(ITIMER_PROF, &(struct itimerval){.it_value = {cpu_ms / 1000, cpu_ms % 1000 * 1000}}, NULL);
  cob_get_global_ptr()->cob_call_params = 1;
  cob_stop_run(program(area));
}
