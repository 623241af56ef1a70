/* The former name of align/utterance.h, until its users have moved. */
#ifndef PRON_ALIGN_EVIDENCE_H
#define PRON_ALIGN_EVIDENCE_H

#include "align/utterance.h"

typedef pron_utterance pron_evidence;

#endif
