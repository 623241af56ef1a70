#include "result/writer.h"

#include "base/utf8.h"

/* The last byte that fits gives way to the NUL, but shows whether a character was cut there. */
static void put(pron_writer *out, char byte) {
    if (out->length < out->capacity)
        out->buffer[out->length] = byte;
    out->length++;
}

static void put_all(pron_writer *out, const char *bytes) {
    while (*bytes)
        put(out, *bytes++);
}

void pron_write_byte(pron_writer *out, char byte) {
    if (out->in_string && (uint8_t)byte < 0x20) {
        put_all(out, byte < 0x10 ? "\\u000" : "\\u001");
        byte = "0123456789abcdef"[byte & 15];
    } else if (out->in_string && (byte == '"' || byte == '\\')) {
        put(out, '\\');
    }
    put(out, byte);
}

void pron_write(pron_writer *out, const char *text) {
    while (text && *text)
        pron_write_byte(out, *text++);
}

void pron_write_in_one_line(pron_writer *out, const char *text) {
    for (; *text; text++)
        pron_write_byte(out, (uint8_t)*text < ' ' ? ' ' : *text);
}

void pron_write_decimal(pron_writer *out, int32_t value, int decimals) {
    char digits[12];
    int count = 0;
    uint32_t rest = value < 0 ? 0u - (uint32_t)value : (uint32_t)value;
    for (; rest || count <= decimals; rest /= 10)
        digits[count++] = (char)('0' + rest % 10);
    if (value < 0)
        put(out, '-');
    while (count--) {
        put(out, digits[count]);
        if (decimals && count == decimals)
            put(out, '.');
    }
}

size_t pron_writer_end(pron_writer *out) {
    if (!out->capacity)
        return out->length;
    size_t end = out->length < out->capacity ? out->length : out->capacity - 1;
    while (end && end < out->length && pron_continues_character(out->buffer[end]))
        end--;
    out->buffer[end] = '\0';
    return out->length;
}

/* Starts a value: a member if it has a key, otherwise an array's item. */
static void begin(pron_writer *out, const char *key) {
    if (out->needs_comma)
        put(out, ',');
    out->needs_comma = true;
    if (key) {
        put(out, '"');
        put_all(out, key);
        put_all(out, "\":");
    }
}

void pron_json_literal(pron_writer *out, const char *key, const char *value) {
    begin(out, key);
    put_all(out, value);
}

void pron_json_enter(pron_writer *out, const char *key, char bracket) {
    begin(out, key);
    put(out, bracket);
    out->needs_comma = false;
}

void pron_json_leave(pron_writer *out, char bracket) {
    put(out, bracket);
    out->needs_comma = true;
}

void pron_json_begin_string(pron_writer *out, const char *key) {
    pron_json_literal(out, key, "\"");
    out->in_string = true;
}

void pron_json_end_string(pron_writer *out) {
    out->in_string = false;
    put(out, '"');
}

void pron_json_string(pron_writer *out, const char *key, const char *text) {
    if (!text) {
        pron_json_literal(out, key, "null");
        return;
    }
    pron_json_begin_string(out, key);
    pron_write(out, text);
    pron_json_end_string(out);
}

void pron_json_decimal(pron_writer *out, const char *key, int32_t value, int decimals) {
    begin(out, key);
    pron_write_decimal(out, value, decimals);
}

void pron_json_optional(pron_writer *out, const char *key, int32_t value, int decimals) {
    if (value == PRON_NONE)
        pron_json_literal(out, key, "null");
    else
        pron_json_decimal(out, key, value, decimals);
}

void pron_json_boolean(pron_writer *out, const char *key, bool value) {
    pron_json_literal(out, key, value ? "true" : "false");
}

size_t pron_json_finish(pron_writer *out) {
    pron_json_leave(out, '}');
    return pron_writer_end(out);
}
