"""Surnames that are read otherwise than the word, and what shows that one is a surname.

These lists were written by a language model.
"""

from collections.abc import Callable, Iterator

from pron_tools.lexicon.sayings.tables import Line

_COMMON = """
曾zeng1 单shan4 解xie4 仇qiu2 区ou1 查zha1 朴piao2 华hua4 任ren2 盖ge3/gai4 乐yue4/le4 纪ji3/ji4
宁ning4/ning2 燕yan1
"""
# Only 姓 marks these.
_RARE = """
应ying1 召shao4 秘bi4 繁po2 种chong2 过guo1 都du1 那na1 员yun4 折she2 句gou1 能nai4 粘nian2 祭zhai4
宿su4 干gan1 哈ha3/ha1 柏bai3/bo2 尉yu4/wei4 占zhan1/zhan4 牟mou2/mu4 蔚yu4/wei4 曲qu1 薄bo2
盛sheng4 蒙meng2 阚kan4 覃qin2/tan2
"""
_VERBS = "解查任盖"  # 任校长 may be either
_ALSO_OTHER = "华乐宁燕区"  # 小华 and 张华明 have given names, and 历下区大明湖 has none
_GIVEN = (
    "[小大晓志建国文明伟强军平东海天永立德世家玉秀美丽红芳英华春秋冬雪梅兰菊桂凤云霞燕玲娟敏静婷娜"
    "莉琳慧颖洁倩雯雅欣怡佳嘉思诗梦雨月星阳光亮辉刚勇杰涛斌波鹏飞龙虎峰山林森江宇浩俊凯磊鑫超健康"
    "宏鸿庆祥瑞福贵荣兴振成新学智仁义忠贤良正安宁民生子少元金宝珍珠琴萍莲蓉薇芬香丹青艳爱淑惠晶璐"
    "瑶婉妍萱涵轩博睿泽晨昊毅然航帆翔洋源清松锋钢铁武卫向继宗耀亚芸蕾菲琪彤悦晴熙恩哲希俊泰敬]"
)
_BEFORE = "($|[和跟与给是找叫请问向对谢]|同[学桌事]|朋友|老师|作[者家]|[队演]员|[医学]生)"
_AFTER = "($|[是的说在和跟与来去也都很今昨从给对把被让有不没要会想喜同老先正已出考写])"
# One of the first characters, then one of the second.
_TITLE = (
    "([老先小女太医大教经同师阿叔校主博律伯爷奶妈爸哥姐局处书队班警护院厂部将秘]"
    f"[师生姐士太夫授理学傅姨叔长任板伯爷奶妈爸哥志记官练军]|夫人|[总氏某哥姐嫂叔姨家]{_AFTER})"
)


def surname_lines(usual: Callable[[str], list[str]]) -> Iterator[Line]:
    """`usual` gives a character's sounds as a word."""
    for entry in (*_COMMON.split(), *_RARE.split()):
        yield Line(f"(!百)姓«{entry[0]}»", entry[1:], "first")
    for entry in _COMMON.split():
        surname, sound = f"«{entry[0]}»", entry[1:]
        either = "/".join(dict.fromkeys([*sound.split("/"), *usual(entry[0])]))
        called = rf"(叫[做作]?|名字是){surname}\h\h?($|[的是])"
        name = f"(!英文|新家){_GIVEN}{_GIVEN}?{_AFTER}"
        yield Line(called, sound, "alone")
        yield Line(called, either, "first")
        if entry[0] not in _ALSO_OTHER:
            yield Line(f"($|[和跟与给是找叫请问])[小老]{surname}", sound, "alone")
        if entry[0] in _VERBS + _ALSO_OTHER:
            yield Line(f"{_BEFORE}{surname}({_TITLE}|{name})", sound, "alone")
            yield Line(f"{surname}[老先小女医教同阿叔主大志明文晓建]", either, "alone")
        else:
            found = f"({_TITLE}|(!英文){_GIVEN}({_GIVEN}|{_AFTER}))"
            yield Line(f"(![我你他她它们也都还未不何]){surname}{found}", sound, "alone")
        yield Line(rf"${surname}\h\h($|[是的说])", either, "alone")
