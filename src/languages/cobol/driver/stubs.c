/* The modules that an exit can call, and its files. All but storage is the host's work: see calls.ts. */
#include "driver.h"

enum { MAX_PARAMETER = 16000000 };

static int parameter_count(void) { return cob_get_global_ptr()->cob_call_params; }

/* NULL if it is omitted. */
static cob_field *parameter(int at) {
  return at < parameter_count() ? cob_get_global_ptr()->cob_current_module->cob_procedure_params[at] : NULL;
}

static int is_pointer(const cob_field *field) { return (field->attr->flags & COB_FLAG_IS_POINTER) != 0; }

static int is_number(const cob_field *field) { return (field->attr->type & COB_TYPE_NUMERIC) && !is_pointer(field); }

static long long fullword(int at, const char *usage) {
  if (!parameter(at) || !is_number(parameter(at))) hllx_fail("usage", usage);
  return cob_get_llint(parameter(at));
}

/* Sends each field's value as a number, if it is one, and its bytes. The reply may set either. Returns its code. */
static int call_host(const char *name, int count, cob_field **fields) {
  hllx_begin('C', hllx_place());
  hllx_add_text(name);
  for (int at = 0; at < count; at++) {
    cob_field *field = fields[at];
    if (field && field->size > MAX_PARAMETER) hllx_fail("parameter", name);
    if (field && is_number(field)) hllx_add_number(cob_get_llint(field));
    else hllx_add_text("");
    hllx_add(field ? field->data : (unsigned char *)"", field ? field->size : 0);
  }
  hllx_send();

  hllx_receive();
  const int code = hllx_take_number();
  for (int changes = hllx_take_number(); changes > 0; changes--) {
    cob_field *field = fields[hllx_take_number()];
    if (hllx_take_number()) cob_set_int(field, hllx_take_number());
    else {
      size_t size;
      const char *bytes = hllx_take(&size);
      memcpy(field->data, bytes, size);
    }
  }
  return code;
}

static int pass_on(const char *name) {
  return call_host(name, parameter_count(), cob_get_global_ptr()->cob_current_module->cob_procedure_params);
}

int CMNLPOOL(void) { return pass_on("CMNLPOOL"); }

int BPXWDYN(void) { return pass_on("BPXWDYN"); }

/* A buffer is given as its length, and then as a pointer to it or as the item itself. ADDRESS OF has no field. */
static cob_field buffer_at(int at, void *passed, const char *usage) {
  static const cob_field_attr text = {COB_TYPE_ALPHANUMERIC};
  const long long length = fullword(at, usage);
  const cob_field *given = parameter(at + 1);
  const int is_address = !given || is_pointer(given);
  if (parameter_count() < at + 2 || !passed || length <= 0) hllx_fail("usage", usage);
  if (!is_address && (size_t)length > given->size) hllx_fail("usage", usage);
  cob_field buffer = {length, passed, &text};
  if (is_address) memcpy(&buffer.data, passed, sizeof buffer.data);
  return buffer;
}

int SERXMLAC(void *request_length, void *request_at, void *reply_length, void *reply_at) {
  const char *usage = "SERXMLAC takes the request's length and address, and the reply area's length and address. "
                      "Each length is a number from 1 to the size of its area";
  cob_field request = buffer_at(0, request_at, usage), reply = buffer_at(2, reply_at, usage);
  return call_host("SERXMLAC", 2, (cob_field *[]){&request, &reply});
}

/* Sets a feedback code of Language Environment. With none to set, an error ends the program, as it does there. */
static int feedback(int at, int message, const char *problem) {
  cob_field *code = parameter(at);
  if (!code && message) hllx_fail("usage", problem);
  const unsigned char token[12] = {0, 3, message >> 8, message & 0xff, 0x59, 0xc3, 0xc5, 0xc5};
  if (code) memcpy(code->data, message ? token : (unsigned char[12]){0}, code->size < 12 ? code->size : 12);
  return 0;
}

int CEEGTST(void *heap, void *length, void *address) {
  const char *usage = "CEEGTST takes a heap id, a size, a POINTER and a feedback code";
  if (parameter_count() > 2 && !parameter(2) && address) {
    hllx_fail("usage", "GnuCOBOL passes a copy of ADDRESS OF, which CEEGTST cannot set. "
                       "Pass a POINTER, and then SET ADDRESS OF to it");
  }
  if (!parameter(2) || parameter(2)->size < sizeof(void *)) hllx_fail("usage", usage);
  const long long size = fullword(1, usage);
  if (fullword(0, usage) != 0) return feedback(3, 803, "CEE0803S The heap id of CEEGTST should be 0");
  if (size <= 0) return feedback(3, 808, "CEE0808S The size given to CEEGTST is not a positive number");
  const unsigned char *start = hllx_allocate(size);
  memcpy(address, &start, sizeof start);
  return feedback(3, 0, "");
}

int CEEFRST(void *address) {
  if (parameter_count() < 1 || !address) hllx_fail("usage", "CEEFRST takes a POINTER and a feedback code");
  unsigned char *start;
  memcpy(&start, address, sizeof start);
  return feedback(1, hllx_free(start) ? 0 : 810, "CEE0810S The address given to CEEFRST is not from CEEGTST");
}

/* ALLOCATE and FREE use the same heap as CEEGTST, as they do on z/OS. */
void cob_allocate(unsigned char **based, cob_field *returning, cob_field *length, cob_field *initial) {
  const long long size = cob_get_llint(length);
  unsigned char *start = size > 0 ? hllx_allocate(size) : NULL;
  static const cob_field_attr text = {COB_TYPE_ALPHANUMERIC};
  if (start && initial) cob_move(initial, &(cob_field){size, start, &text});
  if (based) *based = start;
  if (returning) memcpy(returning->data, &start, sizeof start);
}

void cob_free_alloc(unsigned char **based, unsigned char *pointer) {
  void *holder = based ? (void *)based : pointer;
  unsigned char *start;
  memcpy(&start, holder, sizeof start);
  if (hllx_free(start)) memset(holder, 0, sizeof start);
}

/* The host's code is the file status. `detail` is a number that goes both ways. */
static void use_file(const char *verb, cob_file *file, cob_field *status_item, int *detail) {
  static const cob_field_attr binary = {COB_TYPE_NUMERIC_BINARY, 9, 0, COB_FLAG_HAVE_SIGN | COB_FLAG_REAL_BINARY};
  cob_field number = {sizeof *detail, (unsigned char *)detail, &binary};
  cob_field record = {file->record_max, file->record->data, file->record->attr};
  const int status = call_host(verb, 3, (cob_field *[]){file->assign, &number, &record});
  file->file_status[0] = '0' + status / 10;
  file->file_status[1] = '0' + status % 10;
  if (status_item) memcpy(status_item->data, file->file_status, 2);
  cob_get_global_ptr()->cob_error_file = file;
  cob_get_global_ptr()->cob_exception_code = 0;
  if (status >= 10) cob_set_exception(status == 10 ? COB_EC_I_O_AT_END : COB_EC_I_O_PERMANENT_ERROR);
}

void cob_open(cob_file *file, const int mode, const int sharing, cob_field *status) {
  const int is_sequential = file->organization == COB_ORG_SEQUENTIAL || file->organization == COB_ORG_LINE_SEQUENTIAL;
  int is_optional = file->flag_optional;
  use_file(mode == COB_OPEN_INPUT && is_sequential ? "OPEN INPUT" : "OPEN", file, status, &is_optional);
}

void cob_read_next(cob_file *file, cob_field *status, const int options) {
  int length = file->record_max;
  use_file("READ", file, status, &length);
  if (file->file_status[0] == '0' && file->variable_record) cob_set_int(file->variable_record, length);
}

void cob_close(cob_file *file, cob_field *status, const int options, const int is_cancelled) {
  use_file("CLOSE", file, status, &(int){0});
}
