/* Prints how often the reader looks at a character of a text. Link with --wrap=pron_classify. */
#include "text/lexicon.h"
#include "text/text.h"

#include <stdio.h>
#include <string.h>

static unsigned long looks;

void __real_pron_classify(const pron_lexicon *lexicon, pron_char *character);

void __wrap_pron_classify(const pron_lexicon *lexicon, pron_char *character) {
    looks++;
    __real_pron_classify(lexicon, character);
}

int main(int count, char **arguments) {
    static uint64_t bytes[1 << 19];
    FILE *file = count == 3 ? fopen(arguments[1], "rb") : NULL;
    pron_container pack;
    pron_inventory inventory;
    pron_lexicon lexicon;
    pron_script script = {0};
    if (!file || pron_container_open(&pack, bytes, fread(bytes, 1, sizeof bytes, file)) ||
        !pron_inventory_open(&inventory, &pack) ||
        !pron_lexicon_open(&lexicon, &pack, &inventory) ||
        pron_text_read(&lexicon, &inventory, arguments[2], strlen(arguments[2]), &script, NULL))
        return 1;
    printf("%lu\n", looks);
    return 0;
}
