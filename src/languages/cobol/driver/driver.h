/* What the driver's C files share. messages.ts describes the messages. */
#define _GNU_SOURCE
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <libcob.h>

/* The statement that is running, or else the last one that ran. */
typedef struct {
  const char *file;
  unsigned line;
} Place;
Place hllx_place(void);

/* A message to the host is begun, added to, and sent. */
void hllx_begin(char kind, Place place);
void hllx_add(const void *bytes, size_t size);
void hllx_add_text(const char *text);
void hllx_add_number(long long number);
void hllx_send(void);

/* A message from the host is received, and then taken part by part. */
void hllx_receive(void);
const char *hllx_take(size_t *size);
long long hllx_take_number(void);

/* Ends the call as failed. call.ts has the words for each reason. */
_Noreturn void hllx_fail(const char *reason, const char *detail);

/* Storage that a chain's blocks may be in. It starts as zeros. */
unsigned char *hllx_allocate(size_t size);
int hllx_free(unsigned char *start);
unsigned char *hllx_receive_area(void);
void hllx_add_area(void);
