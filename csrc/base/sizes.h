/* Sizes that the stages and their kernels agree on. */
#ifndef PRON_BASE_SIZES_H
#define PRON_BASE_SIZES_H

#define PRON_MAX_FEATURES 64 /* of one frame */

#endif
