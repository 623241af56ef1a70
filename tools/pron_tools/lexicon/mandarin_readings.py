"""Choices that the dictionaries leave open, and the words for numbers and symbols.

A syllable's choices are parted by `/`, the usual one first. Tone 6 is a first tone that 一 usually
keeps. These tables were written by a language model.
"""

from pron_tools.lexicon.characters import symbol_code
from pron_tools.lexicon.table import NUMBER, SYMBOL

# Only the readings that a character commonly has as a word of its own in a sentence: any more would
# let wrong sounds pass. Other common characters have their first reading there.
_AS_WORD = """
的de5 了le5/liao3 地de5/di4 得de5/de2/dei3 着zhe5/zhao2/zhuo2 著zhe5/zhao2/zhu4/zhuo2 过guo4/guo5
行xing2/hang2 长chang2/zhang3 还hai2/huan2 重zhong4/chong2 为wei4/wei2 都dou1/du1 只zhi3/zhi1
种zhong3/zhong4 干gan4/gan1 乾gan1/qian2 教jiao1/jiao4 数shu4/shu3 倒dao4/dao3 背bei4/bei1
当dang1/dang4 调diao4/tiao2 弹tan2/dan4 传chuan2/zhuan4 转zhuan3/zhuan4 朝chao2/zhao1 藏cang2/zang4
差cha4/cha1/chai1 称cheng1/chen4 盛sheng4/cheng2 冲chong1/chong4 处chu4/chu3 担dan1/dan4
分fen1/fen4 缝feng4/feng2 更geng4/geng1 供gong1/gong4 划hua4/hua2 假jia3/jia4 间jian1/jian4
将jiang1/jiang4 降jiang4/xiang2 角jiao3/jue2 觉jue2/jiao4 尽jin4/jin3 卷juan3/juan4 空kong1/kong4
乐le4/yue4 累lei4/lei3 量liang4/liang2 露lu4/lou4 落luo4/la4/lao4 闷men1/men4 蒙meng2/meng1/meng3
磨mo2/mo4 抹mo3/ma1/mo4 难nan2/nan4 宁ning2/ning4 铺pu1/pu4 切qie1/qie4 曲qu3/qu1 圈quan1/juan4
塞sai1/sai4/se4 散san4/san3 扇shan4/shan1 舍she3/she4 省sheng3 似si4/shi4 挑tiao1/tiao3 吐tu3/tu4
系xi4/ji4 相xiang1/xiang4 兴xing1/xing4 血xue4/xie3/xue3 咽yan4/yan1 应ying1/ying4 与yu3
载zai4/zai3 脏zang1/zang4 炸zha4/zha2 扎zha1/za1/zha2 涨zhang3/zhang4 折zhe2/she2/zhe1
挣zheng4/zheng1 中zhong1 钻zuan1/zuan4 薄bao2/bo2 剥bao1/bo1 削xiao1/xue1 壳ke2/qiao4 熟shu2/shou2
谁shei2/shui2 这zhe4/zhei4 那na4/nei4 哪na3/nei3/na5 曾ceng2/zeng1 奔ben1/ben4 场chang3/chang2
待dai4/dai1 逮dai3/dai4 钉ding1/ding4 斗dou4/dou3 杆gan1/gan3 哄hong3/hong1/hong4 晃huang4/huang3
混hun4/hun2 夹jia1/jia2 结jie2/jie1 禁jin4/jin1 卡ka3/qia3 勒le4/lei1 率lv4/shuai4 模mo2/mu2
凉liang2/liang4 淋lin2 拧ning3/ning2 漂piao1/piao3 片pian4 撇pie1/pie3 呛qiang4/qiang1 翘qiao4/qiao2
撒sa1/sa3 煞sha1/sha4 刹sha1/cha4 宿su4/xiu3 恶e4/wu4 晕yun1/yun4 攒zan3/cuan2 爪zhua3/zhao3
粘zhan1/nian2 泊bo2/po1 劲jin4 咳ke2/hai1 吓xia4 喂wei4/wei2 搂lou3/lou1 撩liao1/liao2 挨ai1/ai2
啊a5/a1/a2/a3/a4 呀ya5/ya1 哦o4/o2 噢o1 哟yo1/yo5 哇wa1/wa5 啦la5 吧ba5/ba1 呢ne5 吗ma5 嘛ma5
嗯en4/en2/en3/en1 唉ai1/ai4 诶ei2/ei4/ei3 欸ei2/ei4/ai1 喽lou5 咯lo5/ge1/ka3 呗bei5 们men5 么me5
子zi3/zi5 上shang4/shang5 里li3/li5 个ge4/ge5 儿er2 一yi1 不bu4 〇ling2 呣mu2 尺chi3 佛fo2
仔zai3/zi3 瞭liao3/liao4 绷beng1/beng3 呵he1/a1
髮fa4 隻zhi1 幹gan4 鬥dou4 繫xi4/ji4 係xi4 儘jin3 臟zang4 髒zang1 捲juan3 捨she3 麵mian4 劃hua4/hua2
卜bu3 幢zhuang4 嚼jiao2 桔ju2 帖tie3/tie4 琢zhuo2 蛤ge2 翟zhai2 茄qie2 仆pu2 肖xiao1 葛ge3
哩li5/li3/li1 耶ye1/ye2 啰luo5/luo1 咧lie3/lie5 阙que4/que1 杈cha4/cha1 豁huo1/huo4 蠡li3 靡mi3/mi2
揣chuai1/chuai3 耙pa2/ba4 刨pao2/bao4 拗niu4/ao4/ao3 褪tui4/tun4 擂lei2/lei4 轧ya4/zha2 掖ye1/ye4
捋lv3/luo1 媛yuan2/yuan4 嚓ca1/cha1 缪miao4 鹄hu2 呱gua1 俟si4 桧hui4/gui4 圩xu1/wei2 臊sao4/sao1
囤tun2/dun4 茜qian4/xi1 啜chuo4 脯fu3/pu2 苫shan4/shan1 燎liao2/liao3 荫yin1/yin4 扒ba1/pa2
冠guan4/guan1 丧sang4/sang1 糊hu2/hu1/hu4 畜chu4/xu4 辟pi4/bi4 笼long2/long3 坊fang1/fang2
吁xu1/yu4/yu1 垛duo3/duo4 伺si4/ci4 匙chi2/shi5 撮cuo1/zuo3 蔓man4/wan4 旋xuan2/xuan4 陂bei1/pi2
蕃fan1/fan2 苕tiao2/shao2 裳chang2/shang5 忒te4/tui1/tei1 焯chao1 晟sheng4/cheng2 隽jun4/juan4
杓shao2 酢cu4/zuo4 覃qin2/tan2 拚pin1/pan4 嗒da1/ta4 怔zheng4/zheng1 觑qu4/qu1 迤yi3/yi2 沓da2
柞zuo4/zha4 艮gen4/gen3 芾fu2/fei4 鹘hu2/gu3 颉jie2/xie2 偻lv3/lou2 澹dan4 沈shen3 予yu3/yu2
挝zhua1/wo1 唔wu2/en2 铛dang1/cheng1 嗑ke4 碌lu4 槟bin1/bing1 蹊xi1/qi1 莞guan3/wan3 叨dao1/tao1
吱zhi1/zi1 咔ka1/ka3 喳zha1/cha1 伽jia1/ga1/qie2 糜mi2 谩man4 颤chan4 瘪bie3 眯mi1 尉wei4 楂zha1
趟tang4 拽zhuai4 蹬deng1 镐gao3 傀kui3 椎zhui1 熨yun4 呐na4/na5 芥jie4 蚌bang4 嘘xu1 烙lao4 驮tuo2
"""

# Word lists teach these too, though few words have them.
_ALSO_ALONE = """
打da2 为wei2 得de2 着zhao1 便pian2 还huan2 倒dao3 冲chong4 假jia4 少shao4
发fa4 给ji3 都du1 地di4 弄long4 系ji4 降xiang2 角jue2 差chai1 参shen1 校jiao4
强qiang3/jiang4 没mo4 省xing3 创chuang1 答da1 恶e3 炮pao2 卡qia3 横heng4 曲qu1 朝zhao1
仇qiu2 朴piao2 吓he4 劈pi3 喝he4 劲jing4 咽ye4 屏bing3 帖tie1 泡pao1 溜liu4 漂piao4 燕yan1 鲜xian3
肖xiao4 葛ge2 柏bo2 厦xia4 埋man2 堡pu4 扁pian1 拓ta4 纤qian4 荷he4 殷yan1 佣yong4 哗hua2 几ji1
"""

# Words that the dictionaries lack or leave open.
_WORDS = """
一个:yi1,ge4/ge5 这个:zhe4/zhei4,ge5/ge4 那个:na4/nei4,ge5/ge4 哪个:na3/nei3,ge5/ge4
这些:zhe4/zhei4,xie1 那些:na4/nei4,xie1 不是:bu4,shi4 东西:dong1,xi5/xi1 地方:di4,fang5/fang1
多少:duo1,shao5/shao3 告诉:gao4,su5/su4 起来:qi3,lai5/lai2 妻子:qi1,zi5/zi3 小姐:xiao3,jie3/jie5
哪里:na3,li3/li5 长得:zhang3,de5 真的:zhen1,de5 看着:kan4,zhe5 还要:hai2,yao4 一行:yi1,hang2/xing2
一月:yi6,yue4 一号:yi6,hao4 一年级:yi6,nian2,ji2 一流:yi6,liu2 一线:yi6,xian4 一等:yi6,deng3
一一:yi1,yi1 花儿:hua1,er5 鸟儿:niao3,er5 猫儿:mao1,er5 猴儿:hou2,er5 小儿:xiao3,er2 娃儿:wa2,er5
孩儿:hai2,er5 好好:hao3,hao3/hao1 好吃:hao3,chi1 好学:hao4/hao3,xue2 一会儿:yi1,hui4/hui3,er5
一会:yi1,hui4/hui3 谁的:shei2/shui2,de5 都会:dou1/du1,hui4 一切:yi1,qie4 不了:bu4/bu5,liao3/le5
爸爸:ba4,ba5 宝宝:bao3,bao5/bao3 想想:xiang3,xiang3/xiang5 一点儿:yi1,dian3,er5 分子:fen1/fen4,zi3
教学:jiao4/jiao1,xue2 当天:dang1/dang4,tian1 肚子:du4,zi5 便宜:pian2,yi5 大夫:dai4/da4,fu5/fu1
重点:zhong4,dian3 不得了:bu4,de2,liao3 得很:de5,hen3 就地:jiu4,di4 高中:gao1,zhong1
知道:zhi1,dao4/dao5 对了:dui4,le5 好处:hao3,chu4/chu5 温和:wen1,he2 结果:jie2/jie1,guo3
主角:zhu3,jue2/jiao3 角色:jue2/jiao3,se4 这边:zhe4/zhei4,bian1/bian5 那边:na4/nei4,bian1/bian5
哪些:na3/nei3,xie1 这样:zhe4/zhei4,yang4 那样:na4/nei4,yang4 这种:zhe4/zhei4,zhong3
那种:na4/nei4,zhong3 这次:zhe4/zhei4,ci4 那天:na4/nei4,tian1 哪边:na3/nei3,bian1/bian5
痒痒:yang3,yang5
荸荠:bi2,qi5/qi2 柑桔:gan1,ju2 金桔:jin1,ju2 桔子:ju2,zi5 桔色:ju2,se4 桔红:ju2,hong2
大都会:da4,du1/dou1,hui4 跟帖:gen1,tie3 发帖:fa1,tie3 回帖:hui2,tie3 临帖:lin2,tie4
"""

# Everyday ones that the frequency list mostly tags as something else.
MORE_VERBS = (
    "长画唱跳游骑飞包住睡起来去过干教演考洗笑哭走跑写读说做吃喝看听想玩学穿站坐开下点锁带记"
)
MORE_ADJECTIVES = "累忙饿热冷疼痛急气兴高多少好快慢早晚胖瘦美心动乐张奋静真细力"

# A light syllable that was a third tone changes the one before it, but not in these.
UNCHANGED_BEFORE_LIGHT = ("耳朵", "马虎", "指甲")

# After these 一 ends a word, and keeps its tone in a longer one: 统一战线.
ENDS_IN_YI = "统唯惟单专万之划同归合逐周期拜"

# The terms of csrc/text/mandarin_number.c, in order.
_NUMBERS = """ling2 yi1 er4 san1 si4 wu3 liu4 qi1 ba1 jiu3 shi2 bai3 qian1 wan4 yi4 liang3/er4
er4/liang3 yao1/yi1 dian3 fu4 bai3,fen1,zhi1 fen1,zhi1"""
SYMBOLS = {
    "%": "bai3,fen1,hao4",
    "+": "jia1",
    "=": "deng3,yu2",
    "×": "cheng2",
    "÷": "chu2,yi3",
    "&": "he2",
    "°": "du4",
    "℃": "she4,shi4,du4",
    "¥": "yuan2/kuai4",
    "$": "mei3,yuan2",
    "€": "ou1,yuan2",
    "£": "ying1,bang4",
}

Reading = list[list[str]]  # the choices for each character


def _parsed(text: str) -> Reading:
    return [syllable.split("/") for syllable in text.split(",")]


def parsed_words(table: str) -> dict[str, Reading]:
    return {word: _parsed(text) for word, text in (entry.split(":") for entry in table.split())}


AS_WORD = {entry[0]: entry[1:].split("/") for entry in _AS_WORD.split()}
ALSO_ALONE = {entry[0]: entry[1:].split("/") for entry in _ALSO_ALONE.split()}
WORDS = parsed_words(_WORDS)
TERMS = {
    **{bytes([NUMBER, term, 0]): _parsed(text) for term, text in enumerate(_NUMBERS.split())},
    **{bytes([SYMBOL, symbol_code(symbol), 0]): _parsed(text) for symbol, text in SYMBOLS.items()},
}
