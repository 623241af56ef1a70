#include "result/json_writer.h"

static void put(pron_json *out, char byte) {
    if (out->length + 1 < out->capacity)
        out->buffer[out->length] = byte;
    out->length++;
}

static void put_all(pron_json *out, const char *bytes) {
    while (*bytes)
        put(out, *bytes++);
}

/* Starts a value: a member if it has a key, otherwise an array's item. */
static void begin(pron_json *out, const char *key) {
    if (out->needs_comma)
        put(out, ',');
    out->needs_comma = true;
    if (key) {
        put(out, '"');
        put_all(out, key);
        put_all(out, "\":");
    }
}

void pron_json_literal(pron_json *out, const char *key, const char *value) {
    begin(out, key);
    put_all(out, value);
}

void pron_json_enter(pron_json *out, const char *key, char bracket) {
    begin(out, key);
    put(out, bracket);
    out->needs_comma = false;
}

void pron_json_leave(pron_json *out, char bracket) {
    put(out, bracket);
    out->needs_comma = true;
}

void pron_json_string(pron_json *out, const char *key, const char *text) {
    pron_json_literal(out, key, text ? "\"" : "null");
    if (!text)
        return;
    for (; *text; text++) {
        uint8_t byte = (uint8_t)*text;
        if (byte < 0x20) {
            put_all(out, byte < 0x10 ? "\\u000" : "\\u001");
            put(out, "0123456789abcdef"[byte & 15]);
            continue;
        }
        if (byte == '"' || byte == '\\')
            put(out, '\\');
        put(out, *text);
    }
    put(out, '"');
}

void pron_json_decimal(pron_json *out, const char *key, int32_t value, int decimals) {
    char digits[12];
    int count = 0;
    uint32_t rest = value < 0 ? 0u - (uint32_t)value : (uint32_t)value;
    for (; rest || count <= decimals; rest /= 10)
        digits[count++] = (char)('0' + rest % 10);
    pron_json_literal(out, key, value < 0 ? "-" : "");
    while (count--) {
        put(out, digits[count]);
        if (decimals && count == decimals)
            put(out, '.');
    }
}

void pron_json_optional(pron_json *out, const char *key, int32_t value, int decimals) {
    if (value == PRON_NONE)
        pron_json_literal(out, key, "null");
    else
        pron_json_decimal(out, key, value, decimals);
}

void pron_json_boolean(pron_json *out, const char *key, bool value) {
    pron_json_literal(out, key, value ? "true" : "false");
}

size_t pron_json_finish(pron_json *out) {
    pron_json_leave(out, '}');
    if (out->capacity)
        out->buffer[out->length < out->capacity ? out->length : out->capacity - 1] = '\0';
    return out->length;
}
