#include "text/number.h"

#include "base/memory.h"

uint32_t pron_digits_value(const uint8_t *digits, uint32_t count) {
    uint32_t value = 0;
    for (uint32_t i = 0; i < count; i++)
        value = value * 10 + digits[i];
    return value;
}

/* Appends a run of digits and returns its length. */
static uint32_t take_digits(const pron_pass *pass, uint32_t at, pron_number *number) {
    uint32_t before = number->count;
    for (pron_char c = pron_char_at(pass, at); c.kind == PRON_CHAR_DIGIT;
         c = pron_char_at(pass, c.end)) {
        if (number->count < PRON_MAX_DIGITS)
            number->digits[number->count] = (uint8_t)((c.ascii & 15u) % 10);
        number->count++;
        number->end = c.end;
    }
    return number->count - before;
}

static bool separator_fits(const pron_number *number, uint8_t separator, uint32_t added) {
    uint32_t whole = number->whole_count;
    if (separator == '.')
        return added > 0;
    if (separator == ',')
        return added == 3 && (number->grouped || whole <= 3);
    if (whole > 2 || added > 2 || number->currency)
        return false;
    uint32_t left = pron_digits_value(number->digits, whole);
    uint32_t right = pron_digits_value(number->digits + whole, added);
    if (separator == ':')
        return added == 2 && left <= 24 && right < 60;
    return separator == '/' && left > 0 && left < right && right <= 10;
}

bool pron_scan_number(const pron_pass *pass, uint32_t at, pron_number *number) {
    memset(number, 0, sizeof *number);
    pron_char c = pron_char_at(pass, at);
    number->negative = c.ascii == '-';
    if (number->negative)
        c = pron_char_at(pass, c.end);
    if (c.kind == PRON_CHAR_CURRENCY) {
        number->currency = c.ascii;
        c = pron_char_at(pass, c.end);
    }
    if (c.ascii == '.') { /* .5 is 0.5 */
        number->separator = '.';
        number->whole_count = number->count = 1;
        number->lacks_zero = true;
    }
    if (!take_digits(pass, number->lacks_zero ? c.end : c.start, number))
        return false;
    while (!number->separator) {
        uint32_t end = number->end;
        number->whole_count = number->count;
        c = pron_char_at(pass, end);
        if (!separator_fits(number, c.ascii, take_digits(pass, c.end, number))) {
            number->count = number->whole_count;
            number->end = end;
            break;
        }
        if (c.ascii == ',')
            number->grouped = true;
        else
            number->separator = c.ascii;
    }
    c = pron_char_at(pass, number->end);
    if (c.ascii == ' ')
        c = pron_char_at(pass, c.end);
    number->percent = c.ascii == '%';
    if (number->percent)
        number->end = c.end;
    return true;
}
