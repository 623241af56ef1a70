"""Other ways to write English sounds, in CMUdict's phones: IPA, pinyin, and British words.

Choices are parted by `|`, the usual one first. These tables were written by a language model.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import product

from pron_tools.lexicon.english_words import MORE_WORDS
from pron_tools.lexicon.languages.mandarin import INVENTORY, split_syllable

Readings = list[tuple[str, ...]]

# British transcriptions leave out an R that American speakers say, and ə stands for several vowels.
_IPA = """
p=P,b=B,t=T,d=D,k=K,g=G,ɡ=G,f=F,v=V,θ=TH,ð=DH,s=S,z=Z,ʃ=SH,ʒ=ZH,h=HH,m=M,n=N,ŋ=NG,l=L,ɫ=L,r=R,ɹ=R,
j=Y,w=W,ʍ=HH W|W,x=K|HH,ɾ=T|D,t̬=T|D,ʔ=T|,tʃ=CH,ʧ=CH,t͡ʃ=CH,dʒ=JH,ʤ=JH,d͡ʒ=JH,i=IY|IH,iː=IY,ɪ=IH,
ɩ=IH,ᵻ=IH|AH,e=EH,ɛ=EH,æ=AE,a=AE|AA,aː=AA|AA R,ɑ=AA,ɑː=AA|AA R,ɒ=AA|AO,ɔ=AO|AA,ɔː=AO|AO R,o=OW|AO,
oː=OW,ʊ=UH,u=UW|UH,uː=UW,ʌ=AH,ɐ=AH,ə=AH|ER,ᵊ=AH|,ɚ=ER,ɝ=ER,ɝː=ER,ɜ=ER,ɜː=ER,əː=ER,ɜr=ER,ɜːr=ER,
əːr=ER,ər=ER|AH R|ER R,eɪ=EY,ei=EY,aɪ=AY,ai=AY,ʌɪ=AY,ɔɪ=OY,ɔi=OY,aʊ=AW,au=AW,ɑʊ=AW,əʊ=OW,əu=OW,
oʊ=OW,ou=OW,ɪə=IH R|IY AH,iə=IY AH|IH R,ɪər=IH R|IY ER,eə=EH R|EH AH,ɛə=EH R|EH AH,ɛː=EH R|EH,
eər=EH R,ɛər=EH R,ʊə=UH R|UW AH,uə=UW AH|UH R,ʊər=UH R,(r)=R|,ʳ=R|,ə(r)=ER|AH,əʳ=ER|AH,ɜː(r)=ER,
ɑː(r)=AA R|AA,ɔː(r)=AO R|AO,ɑːr=AA R,ɔːr=AO R,ɪə(r)=IH R|IY AH,eə(r)=EH R|EH AH,ʊə(r)=UH R|UW AH,
(ə)=AH|,(j)=Y|,(t)=T|,(d)=D|,(h)=HH|,(p)=P|,(k)=K|,l̩=AH L,n̩=AH N,m̩=AH M,ː=,ˑ=,.=,·=,-=,‿=,ʰ=
"""
_OBSTRUENTS = (
    "p",
    "b",
    "t",
    "d",
    "k",
    "g",
    "ɡ",
    "f",
    "v",
    "θ",
    "ð",
    "s",
    "z",
    "ʃ",
    "ʒ",
    "tʃ",
    "dʒ",
)

_INITIALS = """
b=B,p=P,m=M,f=F,d=D,t=T,n=N,l=L,g=G,k=K,h=HH,j=JH,q=CH,x=SH,zh=JH|ZH,ch=CH,sh=SH,r=R|ZH,z=Z|D Z,
c=T S,s=S,y=Y,w=W
"""
_FINALS = """
a=AA,o=AO|OW,e=AH,ai=AY,ei=EY,ao=AW,ou=OW,an=AA N|AE N,en=AH N|EH N,ang=AA NG|AE NG,eng=AH NG|EH NG,
ong=UH NG|AO NG,er=ER|AA R,ii=IH|IY,iii=ER|IY,i=IY,ia=Y AA|AA,ie=Y EH|IY EH,iao=Y AW|AW,
iu=Y OW|Y UW,ian=Y EH N|Y AA N,in=IH N|IY N,iang=Y AA NG|AA NG,ing=IH NG,iong=Y UH NG|Y AO NG,u=UW,
ua=W AA,uo=W AO|W OW,uai=W AY,ui=W EY|W IY,uan=W AA N|W AE N,un=W AH N|UH N,uang=W AA NG|W AE NG,
v=UW|Y UW,ve=W EH|UW EH,van=W EH N|UW AA N,vn=UH N|UW N
"""
# Names that CMUdict has, but only as English speakers spell them out.
_NAMES = """
wang yang tang fang kang pang liang jiang huang guang chang shang zhang zhuang feng meng peng deng
zeng zheng cheng sheng teng weng dong kong gong hong rong tong yong cong zhong xiong cai cao cui
chen shen ren wen han lan tan gan yan yuan guan duan luo guo huo zuo liu niu qiu xu xi xie xia xiao
xin xue qi qin qian qu zhu zhao zhou zhan zou shi du hu gu su lu yu yun hao tao mou hou jin jia jie
hui bei-jing nan-jing tian-jin shang-hai guang-zhou guang-dong shen-zhen hang-zhou su-zhou cheng-du
chong-qing si-chuan wu-han xin-jiang xia-men qing-dao qing shan-dong shan-xi hu-nan he-nan he-bei
hu-bei jiang-su zhe-jiang fu-jian yun-nan hai-nan gui-lin da-lian xiao-ping ze-dong tian-an-men
hua-wei xin-hua
"""

_BRITISH = """
tomato=T AH0 M AA1 T OW2,tomatoes=T AH0 M AA1 T OW2 Z,schedule=SH EH1 JH UW0 L|SH EH1 D Y UW0 L,
scheduled=SH EH1 JH UW0 L D,vitamin=V IH1 T AH0 M IH0 N,vitamins=V IH1 T AH0 M IH0 N Z,
garage=G EH1 R AA0 ZH|G AE1 R IH0 JH,laboratory=L AH0 B AO1 R AH0 T R IY0,herb=HH ER1 B,z=Z EH1 D,
zebra=Z EH1 B R AH0,leisure=L EH1 ZH ER0,privacy=P R IH1 V AH0 S IY0,vase=V AA1 Z,clerk=K L AA1 K,
advertisement=AH0 D V ER1 T IH0 S M AH0 N T,yogurt=Y AA1 G ER0 T,ballet=B AE1 L EY0,been=B IY1 N,
progress=P R OW1 G R EH0 S,process=P R OW1 S EH0 S,lieutenant=L EH0 F T EH1 N AH0 N T,ate=EH1 T,
dynasty=D IH1 N AH0 S T IY0,figure=F IH1 G ER0,patent=P EY1 T AH0 N T,era=IH1 R AH0,shone=SH AA1 N,
pasta=P AE1 S T AH0,cafe=K AE1 F EY0,adult=AE1 D AH0 L T,inquiry=IH0 N K W AY1 R IY0,
squirrel=S K W IH1 R AH0 L,weekend=W IY2 K EH1 N D,cigarette=S IH2 G ER0 EH1 T,z.=Z EH1 D
"""
_LONG_ILE = "mobile fragile missile fertile hostile agile docile futile sterile versatile volatile"
# British endings, and the American ones under which CMUdict has the word.
_RESPELLINGS = (
    (r"(?<=\w\w)or(s|ed|ing|ful|less|ite|ites|able|ably|hood|hoods|er|ers|ly|al|y)?$", r"our\1"),
    (r"(?<=\w\w)([iy])z(e|es|ed|ing|er|ers|ation|ations|able)$", r"\1s\2"),
    (r"(met|lit|cent|theat|fib|calib|somb|meag|lust|spect)er(s?)$", r"\1re\2"),
    (r"(?<=\w\w[aeiu])l(ed|ing|er|ers|ous|or|ors)$", r"ll\1"),
    (r"(def|off|pret|lic)ense(s?)$", r"\1ence\2"),
    (r"(?<=^an)e(?=mi|sthe)|(?<=^p)e(?=diat)|(?<=leuk)e|(?<=^h)e(?=mo)|(?<=orthop)e", "ae"),
    (r"^maneuver(s?)$", r"manoeuvre\1"),
    (r"^pajama", "pyjama"),
    (r"^jewelry$", "jewellery"),
    (r"^diarrhea$", "diarrhoea"),
    (r"^mustache", "moustache"),
    (r"^skeptic", "sceptic"),
    (r"^y'all$", "yall"),
    (r"^cozy$", "cosy"),
    (r"^mold(s|ed|y|ing)?$", r"mould\1"),
    (r"^yogurt", "yoghurt"),
    (r"^practic(e|es|ed|ing)$", r"practis\1"),
)


def _table(text: str, vowel_stress: str = "") -> dict[str, Readings]:
    def phones(choice: str) -> tuple[str, ...]:
        return tuple(name + vowel_stress * (name[0] in "AEIOU") for name in choice.split())

    entries = (entry.strip().split("=") for entry in text.split(","))
    return {written: list(map(phones, said.split("|"))) for written, said in entries}


def ipa_symbols() -> dict[str, Readings]:
    """Vowels have stress 0, for the reader to raise. A slash is the end of the word."""
    symbols = _table(_IPA, "0")
    symbols |= {key.replace("ː", ":"): found for key, found in symbols.items()}
    # Dictionaries leave a syllabic consonant unmarked: /ˈæpl/, /ˈstjuːdnt/.
    endings = ("/", "z/", "d/", "t/", "s/", "ts/", "li/")
    for before, last, ending in product((*_OBSTRUENTS, "n", "m"), "lnm", endings):
        if before in _OBSTRUENTS or last == "l":
            rest = [name for symbol in ending[:-1] for name in symbols[symbol][0]]
            symbols[before + last + ending] = [(*symbols[before][0], "AH0", last.upper(), *rest)]
    return symbols


def pinyin_syllables() -> dict[str, Readings]:
    """As English speakers who know the name say it. Their stress varies, so none is given."""
    sounds = _table(_INITIALS) | _table(_FINALS)
    syllables = {}
    for name in INVENTORY.syllables:
        parts = [sounds[part] for part in split_syllable(name)]
        said = (" ".join(sum((part[end] for part in parts), ())) for end in (0, -1))
        syllables[name] = [tuple(phones.replace("Y Y", "Y").split()) for phones in said]
    return syllables


def _british_readings(dictionary: Mapping[str, Readings]) -> Iterator[tuple[str, Readings]]:
    yield from _table(_BRITISH).items()
    for word in _LONG_ILE.split():
        yield word, [(*dictionary[word][0][:-2], "AY2", "L")]
    for word, readings in dictionary.items():
        usual = " ".join(readings[0])
        if word.endswith(("ary", "ory", "ery")) and re.search("(EH2|AO2) R IY0$", usual):
            yield word, [(*readings[0][:-3], *vowel, "R", "IY0") for vowel in (("AH0",), ())]


def with_british_readings(dictionary: Mapping[str, Readings]) -> dict[str, Readings]:
    words = dict(dictionary)
    for word, readings in _british_readings(dictionary):
        words[word] = words.get(word, []) + readings
    return words


def with_other_forms(dictionary: Mapping[str, Readings]) -> dict[str, Readings]:
    """Adds British spellings and readings, newer words, and Chinese names as said in China."""
    words, syllables = with_british_readings(dictionary), pinyin_syllables()
    for word, readings in _table(MORE_WORDS).items():
        words[word] = words.get(word, []) + readings
    for name in _NAMES.split():
        if (word := name.replace("-", "")) in words:
            words[word] = words[word] + [sum((syllables[s][0] for s in name.split("-")), ())]
    for pattern, british in _RESPELLINGS:
        for word in filter(re.compile(pattern).search, dictionary):
            words.setdefault(re.sub(pattern, british, word), words[word])
    return words
