"""One line of advice for each kind of fault."""

STATUS = {
    "no_speech": "No speech was heard. Speak up, or move closer to the microphone.",
    "off_text": "That did not sound like the text. Please try again.",
}
WARNINGS = {
    "clipped": "The recording is too loud. Move back from the microphone.",
    "quiet": "The recording is very quiet. Move closer to the microphone.",
    "noisy": "There is a lot of noise, so the scores are less sure.",
}
MISCUES = {
    "omitted": "This was left out. Read every word.",
    "inserted": "This is not in the text.",
    "repetition": "This was said twice.",
    "restart": "You started again here. Try to read it in one go.",
    "hesitation": "You hesitated here. A short silence is fine instead.",
}
TONES = {
    1: "First tone: start high and hold it level, as if singing one note.",
    2: "Second tone: rise from the middle of your voice, as in “What?”",
    3: "Third tone: dip to the bottom of your voice. Rise only before a pause.",
    4: "Fourth tone: start high and drop fast, as in a firm “No!”",
}
STRESS = {
    "wrong_syllable": "The stress fell on the wrong syllable.",
    "swapped": "The main and the second stress changed places.",
    "not_distinct": "Two syllables sounded equally strong.",
    "on_unstressed": "A weak syllable was stressed.",
}

_MANDARIN = {
    "b d g": "Release it with no puff of air.",
    "p t k": "Release it with a strong puff of air.",
    "m": "Close your lips and hum through your nose.",
    "f": "Touch your upper teeth to your lower lip and blow.",
    "n": "Put your tongue behind your upper teeth, and let the air out through your nose.",
    "l": "Put your tongue behind your upper teeth, and let the air pass at its sides.",
    "h": "Raise the back of your tongue so that the air rasps a little.",
    "j": "Keep your tongue flat, its tip behind your lower teeth, with no puff of air.",
    "q": "Keep your tongue flat, its tip behind your lower teeth, and add a puff of air.",
    "x": "Keep your tongue flat, its tip behind your lower teeth, and hiss.",
    "zh": "Curl the tip of your tongue back, and release it with no puff of air.",
    "ch": "Curl the tip of your tongue back, and release it with a puff of air.",
    "sh": "Curl the tip of your tongue back, and let the air hiss over it.",
    "r": "Curl the tip of your tongue back as for sh, and use your voice.",
    "z": "Keep your tongue at your teeth, as at the end of “kids”, with no puff of air.",
    "c": "Keep your tongue at your teeth, as at the end of “cats”, and add a puff of air.",
    "s": "Keep your tongue flat behind your teeth, and hiss.",
    "y": "Glide in from “ee”.",
    "w": "Round your lips and glide in from “oo”.",
    "a ia ua": "Open your mouth wide for the a, as in “father”.",
    "o uo": "Start with tight round lips, and open them a little.",
    "e": "Say “uh” far back in your mouth, with your lips spread.",
    "i": "Spread your lips, as in “see”.",
    "u": "Round your lips tightly, with your tongue far back.",
    "v ve van vn": "For ü, say “ee” and round your lips without moving your tongue.",
    "ii iii": "Leave your tongue where it is and let the voice buzz. It is not “ee”.",
    "ai uai": "Open wide, then glide to “ee”, as in “eye”.",
    "ei ui": "End as in “way”.",
    "ao iao": "Open wide, then round your lips, as in “how”.",
    "ou iu": "End with round lips, as in “go”.",
    "ie": "Glide from “ee” to “eh”, as in “yes”.",
    "ian": "Say it like “yen”, and end with your tongue behind your upper teeth.",
    "an en in uan un": "For -n, end with the tip of your tongue behind your upper teeth.",
    "ang eng ing ong iang iong uang": "For -ng, end with the back of your tongue raised.",
    "er": "Say “uh” while you curl the tip of your tongue back.",
}
_ENGLISH = {
    "AA": "Open your mouth wide, as in “father”.",
    "AE": "Drop your jaw and spread your lips, as in “cat”.",
    "AH": "Keep it short and relaxed, as in “cup” or the start of “about”.",
    "AO": "Drop your jaw and round your lips, as in “law”.",
    "AW": "Open wide, then round your lips, as in “now”.",
    "AY": "Open wide, then glide towards “ee”, as in “my”.",
    "EH": "Keep it short, with your mouth half open, as in “bed”.",
    "ER": "Pull your tongue back without touching anything, as in “bird”.",
    "EY": "Glide from “eh” to “ee”, as in “day”.",
    "IH": "Keep it short and relaxed, as in “sit”, not “seat”.",
    "IY": "Make it long, with spread lips, as in “seat”.",
    "OW": "Close your lips to a circle as you say it, as in “go”.",
    "OY": "Start with round lips and glide towards “ee”, as in “boy”.",
    "UH": "Keep it short, with loose lips, as in “book”.",
    "UW": "Make it long, with tight round lips, as in “food”.",
    "B": "Close your lips and open them with your voice on.",
    "P": "Close your lips and open them with your voice off.",
    "D": "Tap the ridge behind your upper teeth with your voice on.",
    "T": "Tap the ridge behind your upper teeth with your voice off.",
    "G": "Close with the back of your tongue, voice on, as in “go”.",
    "K": "Close with the back of your tongue, voice off, as in “key”.",
    "CH": "Push your lips forward, and go from t to sh, as in “chair”.",
    "JH": "Push your lips forward and use your voice, as in “job”.",
    "TH": "Put your tongue between your teeth and blow, as in “think”.",
    "DH": "Put your tongue between your teeth and use your voice, as in “this”.",
    "F": "Touch your upper teeth to your lower lip and blow.",
    "V": "Touch your upper teeth to your lower lip and use your voice.",
    "S": "Keep your tongue behind your teeth and hiss.",
    "Z": "Say s with your voice on, so that it buzzes.",
    "SH": "Push your lips forward, as in “she”.",
    "ZH": "Say sh with your voice on, as in “measure”.",
    "HH": "Just breathe out, with no rasp.",
    "L": "Touch the ridge behind your upper teeth, and let the air pass at the sides.",
    "R": "Pull your tongue back without touching anything.",
    "M": "Close your lips and hum.",
    "N": "Touch the ridge behind your upper teeth and hum.",
    "NG": "Raise the back of your tongue and hum, as in “sing”.",
    "W": "Round your lips tightly, and keep your teeth off them.",
    "Y": "Glide in from “ee”, as in “yes”.",
}
_SOUNDS = {
    language: {phone: line for phones, line in lines.items() for phone in phones.split()}
    for language, lines in (("zh", _MANDARIN), ("en", _ENGLISH))
}


def sound_advice(language: str, phone: str) -> str:
    return _SOUNDS.get(language, {}).get(phone, "Say it again slowly, and listen for this sound.")
