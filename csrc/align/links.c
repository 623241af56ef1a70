#include "align/links.h"

#include "base/fixed.h"

/* Beyond the best chain, space for the tokens' own last links. Only a window of a long text has
 * tokens. */
#define LINKS_PER_PHONE 3
#define MOST_PHONES_ALIVE 300
#define SPARE_CAPACITY 128

void pron_links_create(pron_links *links, pron_arena *arena, const pron_script *bounds) {
    int32_t alive = pron_min((int32_t)bounds->phone_count, MOST_PHONES_ALIVE);
    links->count = 0;
    links->capacity = (uint32_t)pron_min(
        (int32_t)bounds->slot_count + LINKS_PER_PHONE * alive + SPARE_CAPACITY, PRON_NO_LINK);
    links->items = PRON_TAKE(arena, pron_link, links->capacity);
}

uint16_t pron_links_add(pron_links *links, uint32_t previous, uint32_t slot, pron_visit visit) {
    PRON_ASSERT(links->count < links->capacity);
    links->items[links->count] =
        (pron_link){(uint16_t)previous, (uint16_t)slot, visit, PRON_NO_LINK};
    return (uint16_t)links->count++;
}

void pron_links_keep(pron_links *links, uint32_t link) {
    for (; link != PRON_NO_LINK && links->items[link].kept_at == PRON_NO_LINK;
         link = links->items[link].previous)
        links->items[link].kept_at = 0;
}

uint16_t pron_links_new_number(const pron_links *links, uint32_t link) {
    return link == PRON_NO_LINK ? PRON_NO_LINK : links->items[link].kept_at;
}

/* A link comes after the one before it, which therefore has its new number already. */
void pron_links_renumber(pron_links *links) {
    uint16_t kept = 0;
    for (pron_link *link = links->items; link != links->items + links->count; link++) {
        if (link->kept_at == PRON_NO_LINK)
            continue;
        link->kept_at = kept++;
        link->previous = pron_links_new_number(links, link->previous);
    }
}

void pron_links_compact(pron_links *links) {
    const pron_link *end = links->items + links->count;
    links->count = 0;
    for (const pron_link *link = links->items; link != end; link++)
        if (link->kept_at != PRON_NO_LINK)
            pron_links_add(links, link->previous, link->slot, link->visit);
}
