#include "align/choice.h"

#include "base/memory.h"

pron_arena pron_choice_create(pron_choice *choice, const pron_utterance *utterance,
                              uint32_t text_size, pron_arena *arena) {
    choice->text = (pron_strings){PRON_TAKE(arena, char, text_size + 1), text_size + 1, 0, 0};
    pron_graph_create(&choice->graph, utterance->hmms, arena);
    pron_arena search_start = *arena;
    pron_search_create(&choice->search, &choice->graph, utterance->hmms, &utterance->costs, arena);
    return search_start;
}

pron_error pron_choice_read(pron_choice *choice, const pron_utterance *utterance,
                            const pron_lexicon *lexicon, const char *text, uint32_t size,
                            pron_arena *arena, pron_arena *search_start, pron_text_span *fault) {
    pron_script *script = &choice->graph.script;
    memset(choice, 0, sizeof *choice);
    pron_error error = pron_text_read(lexicon, utterance->inventory, text, size, script, fault);
    if (error)
        return error;
    pron_arena start = pron_choice_create(choice, utterance, size, arena);
    if (search_start)
        *search_start = start;
    if (!arena->base)
        return PRON_OK;
    pron_strings_add(&choice->text, text, size);
    pron_strings_end(&choice->text);
    error = pron_text_read(lexicon, utterance->inventory, text, size, script, fault);
    if (!error)
        pron_graph_build(&choice->graph, utterance->hmms);
    return error;
}
