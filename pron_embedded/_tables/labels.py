"""What word lists print beside their words: parts of speech, transcriptions and units' names."""

import re

_SHORT = (
    "n|v|vt|vi|a|ad|adj|adv|art|aux|prep|pron|conj|num|int|interj|excl|exclam|det|abbr|pl|phr|pref"
    "|suf|vb|mod"
)
_LONG = "noun|verb|adjective|adverb|pronoun|preposition|conjunction|determiner|exclamation"
_KIND = r"(?:(?:modal|auxiliary|phrasal|link|linking)[ .-]\s?)?"
_AND = r"\s*[,&/，、]?\s*"
_DOTTED = rf"{_KIND}(?:{_SHORT})[.．]"
_BARE = rf"{_KIND}(?:{_SHORT}|{_LONG}|modal)\b\.?"
# Such as "n.", "vt.& vi.", "adj/adv." and "(noun)".
PART_OF_SPEECH = (
    rf"(?:(?:{_SHORT})\s?[&/]\s?){{0,3}}{_DOTTED}(?:{_AND}{_DOTTED}){{0,5}}"
    rf"|[(（\[](?!a[)）\]]){_BARE}(?:{_AND}{_BARE}){{0,5}}[)）\]]"
)
# Before a Chinese gloss, one that is no English word needs no dot.
UNDOTTED_PART_OF_SPEECH = r"(?:n|v|vt|vi|adj|adv|prep|pron|conj|interj|aux|num)\b"
GRADED_PART_OF_SPEECH = rf"(?:{_LONG}|number|(?:in)?definite article)(?= [ABC][12]\b)"  # by CEFR
_CHINESE = "(?:名|动|動|形|形容|副|代|数|數|量|数量|介|连|連|助|叹|嘆|拟声|擬聲|前缀|后缀)[词詞]?"
CHINESE_PART_OF_SPEECH = re.compile(rf"{_CHINESE}(?:[、，,/ ]+{_CHINESE})*")
IPA = r"[/\[][^/\[\]]*[\u0250-\u02ffæðθŋ][^/\[\]]*[/\]]"
PLAIN_IPA = r"/[a-z'`:;, ()-]+/|\[[a-z'`:;, ()-]+\]"  # as in pen [pen]
UNIT = re.compile(
    r"(?:(?:starter )?unit|lesson|module|chapter|week) ?\d{1,3}[a-z]?(?:[\s:：][^.?!。？！]*)?"
    r"|第[\d一二三四五六七八九十]{1,3}(?:[课課周週章]|单元|單元)(?:[\s:：][^.?!。？！]*)?",
    re.I,
)
