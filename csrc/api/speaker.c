/* The calls about a speaker rather than one recording. */
#include "api/model.h"
#include "result/session.h"

pron_error pron_session_init(const pron_model *model, pron_session *session) {
    const pron_stages *stages = pron_stages_of(model);
    if (!stages || !session)
        return PRON_ERROR_ARGUMENT;
    pron_session_clear(session, &stages->inventory);
    return PRON_OK;
}

pron_error pron_session_summarize(const pron_model *model, const pron_session *session,
                                  pron_session_summary *summary) {
    const pron_stages *stages = pron_stages_of(model);
    if (!stages || !session || !summary)
        return PRON_ERROR_ARGUMENT;
    if (!pron_session_is_valid(session, &stages->inventory))
        return PRON_ERROR_SESSION_INVALID;
    pron_session_describe(session, &stages->inventory, summary);
    return PRON_OK;
}

pron_error pron_normalise_gop(const pron_model *model, const pron_gop_token *tokens, size_t count,
                              pron_normalised_gop *forms) {
    const pron_stages *stages = pron_stages_of(model);
    if (!stages || (count && !tokens) || !forms)
        return PRON_ERROR_ARGUMENT;
    for (size_t i = 0; i < count; i++)
        if (tokens[i].phone < 0 || (uint32_t)tokens[i].phone >= stages->inventory.phone_count)
            return PRON_ERROR_ARGUMENT;
#ifdef PRON_NO_MEASURES
    return PRON_ERROR_COMPILED_OUT;
#else
    pron_gop_forms(&stages->measures, tokens, count, forms);
    return PRON_OK;
#endif
}
