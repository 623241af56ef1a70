#include "base/inventory.h"

static bool valid_syllable(const pron_syllable_entry *entry, uint32_t phone_count) {
    if (entry->name[sizeof entry->name - 1] || entry->phone_count < 1 ||
        entry->phone_count > sizeof entry->phones)
        return false;
    for (uint32_t i = 0; i < entry->phone_count; i++)
        if (entry->phones[i] == PRON_SILENCE || entry->phones[i] >= phone_count)
            return false;
    return true;
}

bool pron_inventory_open(pron_inventory *inventory, const pron_container *pack) {
    pron_reader reader = pron_section(pack, "PHON");
    inventory->phone_count = pron_read_u32(&reader);
    inventory->phones = PRON_READ(&reader, pron_phone_entry, inventory->phone_count);
    if (reader.failed || inventory->phone_count < 2 || inventory->phone_count > PRON_MAX_PHONES)
        return false;
    for (uint32_t i = 0; i < inventory->phone_count; i++)
        if (inventory->phones[i].name[sizeof inventory->phones[i].name - 1])
            return false;

    inventory->syllables = NULL;
    inventory->syllable_count = 0;
    reader = pron_section(pack, "SYLL");
    if (!reader.next)
        return true;
    inventory->syllable_count = pron_read_u32(&reader);
    inventory->syllables = PRON_READ(&reader, pron_syllable_entry, inventory->syllable_count);
    if (reader.failed || inventory->syllable_count > PRON_MAX_SYLLABLES)
        return false;
    for (uint32_t i = 0; i < inventory->syllable_count; i++)
        if (!valid_syllable(&inventory->syllables[i], inventory->phone_count))
            return false;
    return true;
}
