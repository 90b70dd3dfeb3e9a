/* The data area and the heap. Blocks are linked here, and followed here, so the host never sees an address. */
#include "driver.h"

typedef struct {
  unsigned char *start;
  size_t size;
  Place place;
} Allocation;

typedef struct {
  size_t head, next, size;
} Chain;

/* Follows each allocation, to show a write past its end. */
static const char guard[] = "\xf5\xe6\xd7\xc8\xb9\xaa\x9b\x8c\xfd\xee\xdf\xc0\xb1\xa2\x93";

static Allocation *allocations;
static size_t allocation_count, allocation_room;
static unsigned char *area;
static size_t area_size, chain_count, max_blocks;
static Chain *chains;

unsigned char *hllx_allocate(size_t size) {
  if (allocation_count == allocation_room) {
    allocations = realloc(allocations, (allocation_room = allocation_room * 2 + 64) * sizeof *allocations);
  }
  unsigned char *start = calloc(1, size + sizeof guard);
  if (!start || !allocations) hllx_fail("memory", "");
  memcpy(start + size, guard, sizeof guard);
  allocations[allocation_count++] = (Allocation){start, size, hllx_place()};
  return start;
}

static int is_overrun(const Allocation *each) { return memcmp(each->start + each->size, guard, sizeof guard) != 0; }

/* Returns 0 if this is not the start of an allocation. */
int hllx_free(unsigned char *start) {
  for (size_t at = allocation_count; start != area && at-- > 0;) {
    if (allocations[at].start != start) continue;
    if (is_overrun(&allocations[at])) hllx_fail("overrun", "");
    allocations[at] = allocations[--allocation_count];
    free(start);
    return 1;
  }
  return 0;
}

static unsigned char *receive_record(size_t *size) {
  const char *bytes = hllx_take(size);
  return memcpy(hllx_allocate(*size), bytes, *size);
}

unsigned char *hllx_receive_area(void) {
  max_blocks = hllx_take_number();
  area = receive_record(&area_size);
  chain_count = hllx_take_number();
  chains = calloc(chain_count, sizeof *chains);
  for (Chain *chain = chains; chain < chains + chain_count; chain++) {
    chain->head = hllx_take_number();
    chain->next = hllx_take_number();
    chain->size = hllx_take_number();
    unsigned char *link = area + chain->head;
    for (size_t left = hllx_take_number(), size; left > 0; left--) {
      unsigned char *block = receive_record(&size);
      memcpy(link, &block, sizeof block);
      link = block + chain->next;
    }
  }
  return area;
}

static int by_start(const void *one, const void *other) {
  const unsigned char *left = ((const Allocation *)one)->start, *right = ((const Allocation *)other)->start;
  return (left > right) - (left < right);
}

static int by_address(const void *address, const void *element) {
  const Allocation *each = element;
  return (uintptr_t)address < (uintptr_t)each->start ? -1 : (uintptr_t)address >= (uintptr_t)each->start + each->size;
}

/* Adds a chain's blocks, an empty part, how the chain ended, and where its last block was allocated. */
static void add_chain(const Chain *chain) {
  const char *ending = "null";
  Place place = hllx_place();
  const unsigned char *link = area + chain->head, *block, *marked = NULL;
  for (size_t count = 1; memcpy(&block, link, sizeof block), block; count++, link = block + chain->next) {
    const Allocation *owner = bsearch(block, allocations, allocation_count, sizeof *allocations, by_address);
    if (owner && owner->place.line) place = owner->place;
    if (!owner || owner->start == area) ending = "wild";
    else if (block + chain->size > owner->start + owner->size) ending = "short";
    else if (block == marked) ending = "circle";
    else if (count > max_blocks) ending = "long";
    else {
      /* Brent's way to find a circle: remember the block at each power of two. */
      if ((count & (count - 1)) == 0) marked = block;
      hllx_add(block, chain->size);
      continue;
    }
    break;
  }
  if (strcmp(ending, "short")) place = hllx_place();
  hllx_add_text("");
  hllx_add_text(ending);
  hllx_add_text(place.file);
  hllx_add_number(place.line);
}

void hllx_add_area(void) {
  if (!area) hllx_fail("error", "the program ended before it was called");
  qsort(allocations, allocation_count, sizeof *allocations, by_start);
  const Allocation *overrun = NULL;
  for (size_t at = 0; at < allocation_count; at++) {
    if (is_overrun(&allocations[at])) overrun = &allocations[at];
  }
  hllx_add_number(overrun ? overrun->size : 0);
  hllx_add_text(overrun ? overrun->place.file : "");
  hllx_add_number(overrun ? overrun->place.line : 0);
  hllx_add(area, area_size);
  for (size_t at = 0; at < chain_count; at++) add_chain(&chains[at]);
}
