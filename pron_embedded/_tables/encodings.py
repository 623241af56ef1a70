"""Which encoding a user's text file is in.

Lists are short and mostly ASCII, and charset-normalizer misreads several times as many of them.
"""

import codecs
import math
import re

from pron_embedded._core.errors import PronError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Most bytes that are valid GBK are valid Big5 too. Only the right one gives everyday characters.
_EVERYDAY = frozenset(
    "，。！？、：；“”‘’（）《》「」…—\u3000āáǎàēéěèīíǐìōóǒòūúǔùǖǘǚǜü"
    "的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过"
    "发后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心她本"
    "前开但因只从想实日军者意无力它与长把机十民第公此已工使情明性知全三又关点正业外将两高间由问很"
    "最重并物手应战向头文体政美相见被利什二等产或新己制身果加西斯月话合回特代内信表化老给世位次度"
    "门任常先海通教儿原东声提立及比员解水名真论处走义各入几口认条平系气题活尔更别打女变四神总何电"
    "数安少报才结反受目太量再感建务做接必场件计管期市直德资命山金指克许统区保至队形社便空决治展马"
    "科司五基眼书非则听白却界达光放强即像难且权思王象完设式色路记南品住告类求据程北边死张该交规万"
    "取拉格望觉术领共确传师观清今切院让识候带导争运笑飞风步改收根干造言联持组每济车亲极林服快办议"
    "往元英士证近失转夫令准布始怎呢存未远叫台单影具罗字爱击流备兵连调深商算质团集百需价花党华城石"
    "级整府离况亚请技际约示复病息究线似官火断精满支视消越器容照须九增研写称企八功吗包片史委乎查轻"
    "易早曾除农找装广显吧阿李标谈吃图念六引历首医局突专费号尽另周较注语仅考落青随选列红响虽推势参"
    "希古众构房半节土投案黑维划致陈足态护七兴孩验星够章音跟志底站严例族供效续留讲型料终答紧黄绝奇"
    "察母京段依群项故按河米围江害双境客举父密低朝友诉止细愿千值仍男钱破网热助育坐错喝茶饭菜谢您妈"
    "爸哥姐弟妹朋买卖贵午晚昨冷雨雪猫狗鱼鸡肉蛋奶苹零岁姓喜欢汉读课校店睡饿忙累慢谁哪银左右春夏秋"
    "冬钟块杯句词录评练习拼频绩编這個們來爲國說時會對於過發後裏種經麼學現當沒動還進樣開從實軍無與"
    "長機關點業將兩間問並應戰頭體見產話內給門兒東聲員論處義幾認條氣題爾別變總電數報結務場計資許統"
    "區隊決馬書則聽卻達強難權設記類據邊張該規萬覺術領確傳師觀讓識帶導爭運飛風幹聯組濟車親極辦議證"
    "轉準遠臺單羅愛擊備連調質團價黨華級離況亞請際約復線斷滿視須寫稱嗎輕農裝廣顯標談喫圖歷醫專費號"
    "盡較語僅隨選紅響雖勢參衆構節維劃陳態護興驗夠嚴續講終緊黃絕羣項圍雙舉訴細願錢網熱錯飯謝媽買賣"
    "貴貓魚雞蘋歲歡漢讀課餓誰銀鍾塊詞錄評練習頻績編為裡著"
)
_WESTERN = frozenset("áàâäãåæçéèêëíìîïñóòôöõøœúùûüßÁÀÄÇÉÈÍÑÓÖÚÜ¿¡‘’“”„«»–—…€£°·•×½\xa0")
_ZHUYIN = frozenset([*map(chr, range(ord("ㄅ"), ord("ㄩ") + 1)), *"ˊˇˋ˙"])
_DECISIVE = math.log(10)


def _is_standard(character: str) -> bool:
    """In the first level of GB 2312 or Big5, which together cover nearly all running text."""
    simplified, traditional = (character.encode(name, "ignore") for name in ("gb2312", "big5"))
    return (
        b"\xb0" <= simplified < b"\xd8"
        or b"\xa4\x40" <= traditional < b"\xc6\x7f"
        or character in _ZHUYIN
        or "\uff01" <= character <= "\uff5e"
    )


def _chinese_likelihood(text: str) -> float | None:
    wide = [character for character in text if not character.isascii()]
    everyday = sum(character in _EVERYDAY for character in wide)
    standard = sum(character in _EVERYDAY or _is_standard(character) for character in wide)
    rare = len(wide) - standard
    if rare > len(wide) / 4 or (len(set(wide)) >= 8 and everyday < len(wide) / 5):
        return None
    inside_words = len(re.findall(r"(?<=[A-Za-z])[\u3400-\u9fff](?=[A-Za-z])", text))
    narrow = len(text) - len(wide)
    return -(3 * narrow + 7 * everyday + 10 * (standard - everyday) + 15 * rare + 5 * inside_words)


def _western_likelihood(text: str) -> float | None:
    wide = [character for character in text if not character.isascii()]
    if not _WESTERN.issuperset(wide) or re.search(r"[\xc0-\xff]{4}", text):
        return None
    in_runs = len(re.findall(r"[^\0-\x7f](?=[^\0-\x7f])", text))
    return -(3 * (len(text) - len(wide)) + 4 * len(wide) + 5 * in_runs)


def _decode_code_page(content: bytes) -> str | None:
    """The one plausible reading, or None when there is none or it is a close call."""
    readings: dict[str, float] = {}
    for encoding, likelihood in (
        ("gb18030", _chinese_likelihood),
        ("cp950", _chinese_likelihood),
        ("cp1252", _western_likelihood),
    ):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if (value := likelihood(text)) is not None:
            readings[text] = value
    ranked = sorted(readings, key=readings.__getitem__, reverse=True)
    if len(ranked) > 1 and readings[ranked[0]] - readings[ranked[1]] < _DECISIVE:
        return None
    return ranked[0] if ranked else None


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if zeros := content.count(0):
        # UTF-16 with no mark is mostly ASCII or reads as Chinese; a stray NUL makes neither.
        encoding = "utf-16-le" if 2 * content[1::2].count(0) > zeros else "utf-16-be"
        text = content.decode(encoding, "replace")
        if zeros > len(content) / 4 or _chinese_likelihood(text) is not None:
            return encoding
    return "utf-8"


def _is_damaged_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    return len(re.findall(r"[\u2000-\u9fff]", text)) > damaged


def decode_text(content: bytes, name: str) -> str:
    """Decode UTF-8, -16 or -32, GBK, Big5 or Windows-1252. Lines come to end in a newline."""
    encoding = _unicode_encoding(content)
    text: str | None
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        may_be_legacy = encoding == "utf-8" and not content.startswith(codecs.BOM_UTF8)
        text = None
        if may_be_legacy and not _is_damaged_utf8(content):
            text = _decode_code_page(content)
        if text is None:
            line = content.count(b"\n", 0, error.start) + 1
            raise PronError(
                f"{name}, line {line}: cannot tell the text's encoding; save the file as UTF-8"
            ) from None
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if control := re.search(r"[\0-\x08]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise PronError(f"{name} is not a text file: line {line} holds the byte {control[0]!r}")
    return re.sub(r"(?<!\r)\r+\n|[\r\x85\u2028\u2029]", "\n", text)
