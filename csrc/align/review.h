/* A second look at the search's path, with what it could not know: the speaker's pace, and that a
 * wrong word is one mistake rather than an omission and an insertion. */
#ifndef PRON_ALIGN_REVIEW_H
#define PRON_ALIGN_REVIEW_H

#include "align/utterance.h"

/* Needs the path's alignment, and leaves it out of date. */
void pron_review_miscues(pron_utterance *utterance, pron_search *search, pron_links *links);

#endif
