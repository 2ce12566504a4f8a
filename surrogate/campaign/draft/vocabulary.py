"""The words of which vendors make their columns' names, and what they mean together."""

from typing import NamedTuple

# By its meaning, each word in English, in the usual abbreviations and in the languages of the largest fleets.
WORDS = {
    "mean": "mean means avg ave ava av average averaged averages ø ⌀ mittel mittelwert mittlere media medio promedio "
    "moy moyen moyenne gem gemiddelde middel medel snitt ortalama średnia 平均 均值 平均值 평균 средняя",
    "min": "min mins minimum minima minimal minimale minimo mini 最小 最小值 최소 мин",
    "max": "max maxs maximum maxima maximal maximale maximo maxi massima 最大 最大值 최대 макс",
    "std": "std stds sd stdev stddev stdv sdev sigma standarddeviation standarddev stddeviation stdabw stabw "
    "standardabweichung desv desviacion desviaciontipica desviacionestandar desviopadrao ecarttype 标准差 표준편차",
    "rms": "rms",
    "absolute": "abs absolute absolut true compass",
    "wind": "wind wnd winds viento vent vento vind ruzgar wiatru 风 ветра",
    "speed": "speed speeds spd vel velocity geschwindigkeit geschw velocidad velocidade velocita vitesse snelheid "
    "hastighed hastighet hizi prędkość скорость",
    "wind speed": "ws windsp wspd wdspd wspeed uwind anemometer 风速 風速 풍속",
    "direction": "direction dir richtung direccion direcao direzione richting retning riktning yonu kierunek "
    "направление heading",
    "wind direction": "wd wdir wddir wa 风向 風向 풍향",
    "power": "power pwr pow pw p pac leistung potencia potenza puissance vermogen effekt "
    "guc moc 功率 出力 출력 мощность",
    "active": "active act activa ativa attiva actief aktiv aktif wirk real czynna 有功 활성 активная",
    "active power": "patv wturw",
    "rotor": "rotor rtr rot rotore lss mains mainshaft lowspeedshaft 风轮 叶轮 转子 主轴 로터 ротора",
    "generator": "generator gen generador gerador generatore generateur generatrice hss 发电机 발전기 генератора",
    "rotation": "rotation rotational rotacion rotacao drehzahl toerental omdrejninger varvtal 转速 回転数 회전수",
    "rotor rotation": "rs turbspeed xturbspeed turbinespeed",
    "generator rotation": "ds",
    "pitch": "pitch pitc ptch pth calage paso passo 桨距 变桨 피치",
    "blade": "blade blades bld blds bl blatt pala pale 叶片 桨叶 桨",
    "pitch angle": "ba pab",
    "angle": "angle ang winkel angulo angolo hoek vinkel 角 角度",
    "position": "position pos posicion posicao posizione positie ausrichtung orientation orientacion azimuth 位置",
    "nacelle": "nacelle nacel nac gondel gondola navicella 机舱 나셀",
    "yaw": "yaw ya 偏航",
    "nacelle direction": "ndir",
    "acceleration": "acceleration accelerations accelerometer accel acc acce beschleunigung aceleracion aceleracao "
    "accelerazione versnelling 加速度",
    "vibration": "vibration vib schwingung vibracion oscillation 振动",
    "tower": "tower twr tow t turm torre tour toren 塔架 塔筒",
    "top": "top kopf",
    "base": "base bottom bs fuss interface",
    "tower base": "tb",
    "mudline": "mudline seabed",
    "fore-aft": "fa foreaft foraft forafter foreafter longitudinal downwind alongwind axial längs laengs 前后",
    "side-side": "ss sideside sidetoside sideways lateral crosswind transverse transversal quer 左右",
    "x": "x",
    "y": "y",
    "resultant": "resultant",
    "dem": "dem del damageequivalentload damageequivalentmoment",
    "moment": "moment mom bending bendingmoment biegemoment",
    "d45": "dfortyfive",
    "d135": "donethirtyfive",
    "wave": "wave waves wellen welle ola olas oleaje houle golf bølge",
    "height": "height hohe altura hauteur hoogte højde",
    "significant": "significant sig sign signifikante significativa significante significative",
    "significant wave height": "hs swh wvht hsig hmzero vhmzero 有效波高",
    "period": "period periode periodo",
    "peak": "peak pico pic",
    "peak period": "tp dpd vtpk tpeak",
    "crossing": "zerocrossing zeroupcrossing zerodowncrossing",
    "crossing period": "tz apd tmzerotwo vtmzerotwo",
    "wave direction": "mwd vmdr",
    "tide": "tide tidal waterlevel wasserstand",
    "first": "a",
    "later": "b c",
    "sensor": "sensor anem met mast primary pri sec",
    # What says nothing of the quantity: a part of the plant, a vendor's prefix, or a small word.
    "plant": "turbine turb windturbine wec wea wtg wt wtc wtur wmet wrot wnac wgen wyaw wtow scada plc 风机 机组",
    "grid": "grid grd prod production output electrical electric elec lv netz total generated 电网 输出",
    "ambient": "ambient amb ac hor horizontal environment 环境",
    "hub": "hub hubheight nabe",
    "filler": "value val values actual measured measurement of at the de du la do da in m axis 实时 实际",
    "time": "time timestamp stamp datetime ts zeit zeitstempel uhrzeit hora heure tijd tid 时间 시간 время",
    "date": "date datum fecha data dato tarih 日期 дата",
    "unit": "turbine turb windturbine wtg wt wec wea anlage station asset unit device structure alias aerogenerador "
    "aerogerador turbina eolienne mølle machine 风机 机组",
    "name": "name id no nr number title nombre nom numero navn tag 编号 名称",
    "status": "status state estado etat zustand betriebszustand st mode 状态",
    "code": "code codigo alarm event fault message meldung",
    "operating": "operating operation operational op type main",
}
UNIT_WORDS = {"kw": "kW", "mw": "MW", "ms": "m/s", "mps": "m/s", "mssq": "m/s2", "deg": "deg", "degrees": "deg"}
UNIT_WORDS |= {"rpm": "rpm", "knm": "kNm", "mnm": "MNm", "rad": "rad", "knots": "knots"}
SPELT_OUT = {
    r"hm0": "hmzero",
    r"tm02": "tmzerotwo",
    r"(?<=de[ml]).?d45": "dfortyfive",
    r"(?<=de[ml]).?d135": "donethirtyfive",
    r"(?<![a-z])m[_/ ]?s\^?2": "mssq",
    r"(?<![a-z])m[_/]s(?![a-z])": "mps",
}
"""Words that hold digits or signs, which otherwise part words."""
OTHER_THINGS = (
    "temp|tmp|set|ref|demand|dem|cmd|command|target|limit|lim|rated|nominal|possible|psble|poss|avail|theor|expect|"
    "potential|predict|forecast|est|react|blind|appar|factor|curve|energy|loss|lost|waste|count|counter|hours|error|"
    "err|offset|misalign|rel|vane|diff|twist|cable|motor|pump|fan|brake|bear|oil|hyd|volt|amp|batt|press|torque|tq|"
    "freq|rate|drive|gear|long|adjust|correct|gust|turbul|shear|swell|cut|alarm|status|state|flag|valid|quality|var|"
    "consum|aux|norm|lag|roll|endvalue|current|raw|dev|设定|温|无功|理论|相对|对风|扭|曲线"
)
"""How the words begin that make a column something else than it seems, so that a draft doesn't even offer it."""


class Rule(NamedTuple):
    forms: str
    """The meanings that a name must have, with `|` between the alternatives."""
    others: str = ""
    """Further meanings that it may have."""
    doubtful: str = ""
    """Forms that are often something else."""


_SENSOR = "number sensor first later"
_ACCELEROMETER = "tower top nacelle direction absolute number"
RULES = {
    "wind_speed": Rule("wind speed", f"ambient nacelle hub {_SENSOR}", "wind | speed"),
    "power": Rule("power", "grid generator"),
    "rotor_speed": Rule("rotor speed | rotor rotation | hub speed | rotation", "speed hub plant number sensor"),
    "generator_speed": Rule("generator speed | generator rotation", "speed number sensor"),
    "pitch": Rule("pitch | blade angle | blade position", "blade angle position rotor number first later"),
    "yaw": Rule(
        "yaw | nacelle position | nacelle direction | nacelle angle",
        "nacelle angle position direction absolute",
        "nacelle wind direction",
    ),
    "wind_direction": Rule("wind direction", f"ambient absolute angle {_SENSOR}", "nacelle wind direction | direction"),
    "acc_fa": Rule("acceleration fore-aft | acceleration x", f"x vibration {_ACCELEROMETER}"),
    "acc_ss": Rule("acceleration side-side | acceleration y", f"y vibration {_ACCELEROMETER}"),
    "acc_resultant": Rule("acceleration resultant", _ACCELEROMETER),
    **{
        f"{load}_{level}{name}": Rule(f"{load} {level[:-1]} {way}", "tower moment" if level else "tower base moment")
        for load in ("dem", "moment")
        for level in ("", "mudline_")
        for name, way in (("fa", "fore-aft"), ("ss", "side-side"), ("d45", "d45"), ("d135", "d135"))
    },
    "hs": Rule("wave height", "significant"),
    "tp": Rule("peak period", "wave", "wave period"),
    "zero_crossing_period": Rule("crossing period", "wave"),
    "wave_direction": Rule("wave direction"),
    "water_level": Rule("tide", "height"),
}
ALWAYS = {"plant", "filler", "active"}  # 'act' is also short for 'actual'
RANKS = {"number": 1, "first": 1, "later": 3, "sensor": 1, "generator": 2, "active": -1, "significant": -1}
"""Of two columns that could be one quantity, the one with the lower sum is taken."""
