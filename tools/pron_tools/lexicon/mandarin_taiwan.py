"""Where Taiwan's standard readings differ from the mainland's.

Most come from CC-CEDICT's notes. The lists here, which a language model wrote, fill its gaps and
say where the mainland's reading is in use on Taiwan too.
"""

import re
from collections.abc import Mapping

from pron_tools.lexicon import mandarin_readings, mandarin_sources
from pron_tools.lexicon.mandarin_readings import Reading

# A character, a mainland reading of it, and what that is in Taiwan.
_CHARACTERS = """
括kuo4>gua1/kuo4 危wei1>wei2 企qi3>qi4 质zhi4>zhi2 识shi2>shi4 绩ji4>ji1 击ji1>ji2 播bo1>bo4/bo1
液ye4>yi4/ye4 崖ya2>yai2/ya2 蜗wo1>gua1 拥yong1>yong3/yong1 叔shu1>shu2 炸zha2>zha4/zha2
劲jin4>jing4/jin4 血xue4>xie3/xue4/xue3 酪lao4>luo4 伪wei3>wei4/wei3 穴xue2>xue4
携xie2>xi1/xie2 菌jun1>jun4 档dang4>dang3 悄qiao1>qiao3/qiao1 熟shu2>shou2/shu2 艘sou1>sao1/sou1
骤zhou4>zou4/zhou4 椰ye1>ye2 蹈dao3>dao4/dao3 辱ru3>ru4/ru3 讽feng3>feng4/feng3 俄e2>e4/e2
酵jiao4>xiao4 淆xiao2>yao2 跌die1>die2 帆fan1>fan2 拎lin1>ling1 差cha4>cha1/cha4 框kuang4>kuang1
吨dun1>dun4 赐ci4>si4/ci4 储chu3>chu2/chu3 夹jia1>jia2 堤di1>ti2 萎wei3>wei1/wei3 奔ben4>ben1/ben4
扎zha1>zha2/zha1 削xue1>xue4/xue1 颤chan4>zhan4/chan4 寂ji4>ji2 筑zhu4>zhu2 曝bao4>pu4 绩ji4>ji1
缉ji1>qi4 癌ai2>ai2/yan2 哮xiao4>xiao1 拙zhuo1>zhuo2 综zong1>zong4
朴pu3>pu2 署shu3>shu4/shu3 圳zhen4>zun4/zhen4 辙zhe2>che4/zhe2 匹pi3>pi1/pi3 泊po1>bo2/po1
坊fang1>fang1/fang2 坊fang2>fang1/fang2 凿zao2>zao2/zuo4 壳qiao4>ke2/qiao4 刽gui4>kuai4/gui4
聒guo1>gua1/guo1 波bo1>bo1/po1 菽shu1>shu2 挟xie2>xia2/xie2 骰tou2>shai3/tou2 脊ji3>ji3/ji2
呆dai1>dai1/ai2 蜿wan1>wan1/wan3 庸yong1>yong1/yong2 蹼pu3>pu2 噱xue2>xue1/jue2 撮cuo1>cuo1/cuo4
剥bao1>bo1/bao1 薄bao2>bo2/bao2 削xiao1>xiao1/xue4 露lou4>lou4/lu4 嚼jiao2>jue2/jiao2
混hun2>hun2/hun4 血xie3>xie3/xue4 岗gang3>gang3/gang1 靡mi2>mi3/mi2 琢zuo2>zhuo2/zuo2
蹬deng1>deng4/deng1 谊yi4>yi2/yi4 娜na4>na4/nuo2 苔tai1>tai1/tai2 逮dai3>dai3/dai4 仔zai3>zai3/zi3
芯xin4>xin1/xin4 轴zhou4>zhou2/zhou4 场chang2>chang2/chang3 淋lin4>lin2/lin4 哄hong4>hong4/hong1
鄙bi3>bi3/bi4 绕rao4>rao4/rao3 偕xie2>xie2/jie1 剽piao1>piao4/piao1 恪ke4>ke4/que4
肪fang2>fang2/fang1 晕yun4>yun4/yun1
"""
# Their notes hold for one sense alone.
_UNCHANGED = (
    "卡璃匹令胜劳和多从会抵枕比玩累署听行载结蒙应法坊服泊宁度擂撮轴哪遂朴曲喔芯蹬揣碌溃琢肖"
)
_WORDS = """
法国:fa4/fa3,guo2 法语:fa4/fa3,yu3 法文:fa4/fa3,wen2 法郎:fa4/fa3,lang2 头发:tou2,fa3 星期:xing1,qi2
休息:xiu1,xi2 消息:xiao1,xi2 认识:ren4,shi4 知识:zhi1,shi4 暖和:nuan3,huo5/huo4 角色:jiao3/jue2,se4
主角:zhu3,jiao3/jue2 配角:pei4,jiao3/jue2 说服:shui4/shuo1,fu2 尽快:jin4/jin3,kuai4
尽管:jin3/jin4,guan3 尽量:jin4/jin3,liang4 包括:bao1,gua1/kuo4 垃圾:le4,se4 乳酪:ru3,luo4
熟悉:shou2/shu2,xi1 友谊:you3,yi2/yi4 建筑:jian4,zhu2 成绩:cheng2,ji1 亲戚:qin1,qi1 哪吒:nuo2,zha4
挑剔:tiao1,ti4/ti1 扫帚:sao4,zhou3 素质:su4,zhi2 步骤:bu4,zou4/zhou4 常识:chang2,shi4 混淆:hun4,yao2
细菌:xi4,jun4 打烊:da3,yang2/yang4 法兰西:fa4/fa3,lan2,xi1 法式:fa4/fa3,shi4
法国人:fa4/fa3,guo2,ren2 从容:cong1/cong2,rong2 胜任:sheng1/sheng4,ren4 不胜:bu4,sheng1/sheng4
暴露:pu4/bao4,lu4 角逐:jiao3/jue2,zhu2 口角:kou3,jiao3/jue2 丑角:chou3,jiao3/jue2
骨头:gu2/gu3,tou5/tou2 指头:zhi2/zhi3,tou5/tou2 标识:biao1,zhi4/shi4 连累:lian2,lei4/lei3
拖累:tuo1,lei4/lei3 慰劳:wei4,lao4/lao2 古玩:gu3,wan4/wan2 玩弄:wan4/wan2,nong4 比邻:bi4/bi3,lin2
多么:duo2/duo1,me5 什么:shen2/she2,me5 宁可:ning2/ning4,ke3 宁愿:ning2/ning4,yuan4
蛤蜊:ge2,li4/li2 馄饨:hun2,dun4/tun5 侍从:shi4,zong4/cong2 随从:sui2,zong4/cong2
说客:shui4/shuo1,ke4
记载:ji4,zai4/zai3 刊载:kan1,zai4/zai3 登载:deng1,zai4/zai3 连载:lian2,zai4/zai3
称职:cheng4/chen4,zhi2 对称:dui4,cheng4/chen4 匀称:yun2,cheng4/chen4 称心:cheng4/chen4,xin1
相称:xiang1,cheng4/chen4 处女:chu4/chu3,nv3 尽早:jin4/jin3,zao3 相亲:xiang4/xiang1,qin1
"""
_LIGHT_ENDINGS = "子们么的了着得头个儿吧呢吗巴"


class Taiwan:
    def __init__(self) -> None:
        self.characters: dict[tuple[str, str], list[str]] = {}
        self.words: dict[str, Reading] = {}
        for word, mainland, own in mandarin_sources.taiwan_notes():
            if len(word) > 1:
                pairs = zip(own, mainland, strict=True)
                self.words[word] = [list(dict.fromkeys(pair)) for pair in pairs]
            elif word not in _UNCHANGED:
                self.characters[word, mainland[0]] = own
        for character, mainland_sound, sounds in re.findall(r"(\S)(\w+)>(\S+)", _CHARACTERS):
            self.characters[character, mainland_sound] = sounds.split("/")
        self.listed = mandarin_readings.parsed_words(_WORDS)

    def sounds(self, character: str, mainland: list[str]) -> list[str]:
        own = (self.characters.get((character, sound), [sound]) for sound in mainland)
        return list(dict.fromkeys(sound for sounds in own for sound in sounds))

    def reading(self, word: str, mainland: Reading, full: Mapping[str, list[str]]) -> Reading:
        """Most syllables that are light on the mainland keep their tone, from `full`, on Taiwan."""
        if word in self.listed:
            return self.listed[word]
        reading = []
        for place, character in enumerate(word):
            sounds = self.words.get(word, mainland)[place]
            is_light = character in _LIGHT_ENDINGS or character in word[:place]
            if sounds[0].endswith("5") and not is_light:
                sounds = [s for s in full[character] if s[:-1] == sounds[0][:-1]][:1] + sounds
            reading.append(self.sounds(character, sounds))
        return reading
