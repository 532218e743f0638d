"""What the words of a heading mean, in the languages and abbreviations of the weather services.

Each key is one or more tags, and its value the words that carry them. A phrase is written without its spaces, and a
compound such as "Windgeschwindigkeit" is found from its parts. A word that is missing here is asked about.
"""

from isotach.core.readers.tables.text import fold

_WIND = {
    "wind": "wind winds wnd vind vinds vent viento vento tuuli tuulen wiatr wiatru ветер ветра vindur vitr vetru "
    "anemometer 風 风 rüzgar ruzgari ανέμου άνεμος angin vântului vânt szél vjetra vjetar vetra tuule vēja vėjo вітру",
    "speed": "speed speeds spd velocity vel geschwindigkeit geschw snelheid hastighet hastighed vitesse velocidad "
    "velocidade velocita intensita intensidade nopeus predkosc prędkość rychlost скорость hraði hızı hız ταχύτητα "
    "kecepatan viteza sebesség brzina hitrost kiirus ātrums greitis velocitat швидкість",
    "speed force": "force stärke staerke kracht styrke styrka fuerza forza força",
    "direction": "direction directions dir dirn drn richtung richting riktning retning direccion direcao direccao "
    "bearing direzione suunta suunnan kierunek smer направление yönü yön διεύθυνση arah direcția irány smjer "
    "suund virziens kryptis direccio напрям átt",
    "wind speed": "wspd ws wsp wdsp sped ff fff 風速 风速 풍속 windsp",
    "wind speed m/s": "ffms",
    "wind speed sensor": "anem",
    "wind direction sensor": "vane",
    "wind speed true": "tws",
    "wind speed knots-by-name": "sknt",
    "wind direction": "wdir wd wddir wdr ddd drct 風向 风向 풍향",
    "wind direction dd": "dd",
    "wind direction true": "twd",
    "gust": "gust gusts gusting gst wgst böe böen boe boeen spitze stoot stoten kast byvind vindby vindstød rafale "
    "rafales racha rachas rafaga rajada raffica windboen hviða raffiche rajadas ráfagas puuska poryw порыв порывы 瞬間 "
    "阵风 fx fxx mxgst",
    "u": "u eastward zonal",
    "v": "v northward meridional",
    "wind u": "uwind uwnd ugrd windu",
    "wind v": "vwind vwnd vgrd windv",
    "from": "from comingfrom blowingfrom aus",
    "towards": "towards toward blowingto blowingtoward blowingtowards goingto downwind oceanographic nach vers hacia",
    "to": "to",
    "true": "true truenorth fromtruenorth fromnorth relativetotruenorth wahr wahrer vrai",
    "magnetic": "magnetic mag magn degm missweisend",
    "apparent": "apparent app relative rel scheinbar scheinbarer aparente angle awa twa",
    "wind speed apparent": "aws",
    "wind direction apparent": "awd",
}
_OTHER_QUANTITIES = {
    "pressure": "pressure pressures pres press prs baro barometer barometric barom bar druck druk tryck trykk tryk "
    "pression presion pressao pressione paine cisnienie tlak давление 気圧 气压 기압 ppp pppp bp basınç πίεση tekanan",
    "pressure sea-level": "mslp slp pmsl qff prmsl pmer psl relpressure relativepressure",
    "pressure altimeter": "qnh altimeter altim",
    "pressure station-level": "qfe pstat stp psfc",
    "sea-level": "msl amsl asl sealevel meansealevel meereshöhe meereshoehe 海平面 meeresniveau nn zeeniveau "
    "havsytansnivå havnivå havniveau niveaumer niveaudelamer niveldelmar niveldomar livellodelmare merenpinnan "
    "уровнеморя 海面 해면 överhavet merenpinnantasolla reduced reduziert reducerat",
    "station-level": "stationlevel absolute abs stationshöhe stasjonsnivå 本站 現地 현지 unreduced",
    "temperature": "temperature temperatures temp tmp temperatur temperatuur temperatura lämpötila teplota "
    "температура 温度",
    "temperature air": "atmp ta tair tt ttt drybulb 気温 气温 기온",
    "temperature air °C": "tmpc airtc",
    "temperature air °F": "tmpf",
    "temperature sea": "sst wtmp 水温",
    "air": "air luft lucht aire ar aria ilman powietrza воздуха atmospheric atmosferica atmospherique out outside "
    "outdoor ambient dry bulboseco",
    "sea": "sea water ocean wasser see zee hav havs sjø vann vatten mer eau mar agua mare veden воды",
    "height": "height heights hgt ht höhe hoehe hoogte höjd høyde hauteur altura korkeus высота",
    "height sensor": "mäthöjd messhöhe",
    "height geopotential": "hght geopotential gph",
    "elevation": "elevation elev selv altitude alt altitud altitudine",
    "elevation sea-level m": "masl mamsl moh möh müm münn münhn msnm mslm mnpm",
    "level": "level levels lev nivel niveau",
    "above-ground": "agl aboveground abovegroundlevel övermarken übergrund",
    "sensor": "sensor mast measurement instrument",
}
_PLACE_AND_TIME = {
    "lat": "lat slat latitude latitud latitudine breite breitengrad breedte breddegrad leveysaste широта 緯度 纬度 "
    "위도",
    "lon": "lon slon long lng longitude longitud longitudine länge laenge längengrad lengte lengdegrad pituusaste "
    "долгота 経度 经度 경도",
    "position": "position pos posn coordinates coords geometry wkt",
    "hemisphere": "hemisphere hemi hem quadrant ns ew nors eorw",
    "system": "coordsys",
    "name": "name names nom naam navn namn nombre nome nimi label callsign название 地点 지점명",
    "station": "station stations stn sta stid site point place location loc buoy platform estacao estacion stazione "
    "stasjon asema havaintoasema poste ort станция 지점 waypoint",
    "id": "id identifier code number no nr num nummer wmo icao",
    "time": "time times timestamp datetime valid epoch unix hora heure zeit uhrzeit zeitstempel zeitpunkt tijd tid "
    "when tími tidspunkt aika klo ora czas время 年月日時 時刻 时间 일시 hhmm hhmmss dtg "
    "yyyymmddhh yyyymmddhhmm yyyymmddhhmi "
    "aaaammjjhh aaaammjjhhmn",
    "date": "date data datum dato fecha дата 日付 日期 年月日 yyyymmdd aaaammjj",
    "date dmy": "ddmmyyyy ddmmyy ttmmjjjj jjmmaaaa ddmmaaaa",
    "date mdy": "mmddyyyy mmddyy",
    "date ymd": "yymmdd",
    "year": "year yyyy yy yr jahr jaar annee ano anno vuosi rok год 年",
    "month": "month mo mon monat maand månad måned mois mes mese kuukausi kk месяц 月",
    "day": "day dy tag dag jour dia giorno päivä pv день 日",
    "day-of-year": "doy dayofyear julianday jday",
    "hour": "hour hours hh hr hrs stunde uur timme godzina час 時",
    "minute": "minute minutes mn mi mins minuten minuto 分",
    "min": "min",
    "second": "second seconds sec secs ss",
    "zone": "timezone zone tz aikavyöhyke zeitzone offset",
    "zone behind": "zd zonedescription",
    "utc": "utc gmt ut zulu universal coordinated tu",
    "local": "local lokal lokale locale lt lst ldt ortszeit oficial paikallinen normaltid sommertid местное daylight "
    "standardtime localstandardtime",
}
_QUALIFIERS = {
    "mean": "mean avg average ave av averaged sustained mittel mittlere gemiddelde gem medel middel moyen moyenne moy "
    "media medio promedio keski keskiarvo средняя 平均 평균 wvt wvc swvt d1wvt predominant prevailing",
    "max": "max maximum maxi maxima maximo maximale massima highest hi high peak pk høyeste högsta hoogste ylin "
    "maksimi kovin 最大 最高 vmax",
    "foreign": "minimum minima minimo lowest low lo alin 最低 std stdev stddev sd tmx tmn sigma deviation dev variance "
    "spread error err bias anomaly diff difference delta change tendency trend tend range uncertainty threshold limit "
    "target percentile probability count samples samp run chill shear stress power energy vertical turbulence tide "
    "cloud clouds ceiling snow rain precipitation dew dewpoint dewpt taupunkt orvalho rocio wet wetbulb vapour vapor "
    "humidity soil grass road indoor inside internal panel battery engine oil feels feelslike heat index potential "
    "virtual equivalent radius distance visibility sunrise sunset sun duration period elapsed since issue issued "
    "created updated modified received inserted sound runway rotor nacelle yaw roughness ice flag flags quality qual "
    "qc qa qf ind indicator status source kvalitet qualität qualite 品質情報 均質番号 現象なし情報 q j lull "
    "windinterval ascent rise uncert attributes tx insert factor waterdepth type method description remark remarks "
    "comment comments crosswind headwind other",
    "foreign lead": "lead leadtime step fhr forecasthour",
    "wave": "wave waves swell seas wellen welle dünung vague vagues houle ola olas oleaje golf våg bølge hs hmax swh "
    "wvht hm0 tp dpd apd mwd",
    "significant": "significant sig",
    "ship": "ship ships vessel boat yacht schiff fahrt navire bateau barco aircraft vehicle gps overground "
    "throughwater storm cyclone",
    "course": "course heading hdg cog kurs koers cap rumbo motion movement moving track",
    "ship speed": "sog stw bsp boatspeed",
    "current": "current strom stroom courant corriente",
    "flow": "currents oceancurrent seacurrent surfacecurrent currentmeter adcp strömung drift depth tidal stream",
    "computed": "forecast fcst model modelled predicted simulated climate normal daily monthly døgn",
    "unit": "unit units uom einheit enhet unite unidad",
    "surface": "surface sfc",
    "filler": "in at of the and ao de del du des la le da do di der im i på en em au och und per obs ob observed "
    "observation observations measured reported report recorded reading value values val hourly horaria horario "
    "horaire horizontal scalar vector component comp decimal decimalgrader wgs ycoord xcoord coord compass cardinal "
    "met meteorological clockwise usuel mess iso format text setting above scale ts dec pomiaru auf formatted start "
    "end",
    "negative": "negative neg",
    "positive": "positive",
    "pixel": "pixel pixels px",
    "x": "x column col",
    "y": "y row",
    "n": "n north northing",
    "s": "s south",
    "e": "e east easting",
    "w": "w west",
    "t": "t",
    "p": "p",
    "z": "z",
}
_UNITS = {
    "m/s": "ms mps msec ms1 msec1 mpers mpersec meterspersecond metrespersecond meterpersecond metrepersecond "
    "meterssecond metressecond meterpersekund meterprosekunde метрывсекунду мс",
    "kt": "kt kts kn knt knts knot knots knoten knopen knop noeuds nœuds nds nudos nodi nmh nmhr solmua węzły узлы",
    "km/h": "kmh kmhr kph kmph kmh1 kmhr1 kmhour kmperhour kilometresperhour kilometersperhour kmu кмч",
    "mph": "mph milesperhour mileshour mih mihr mileshr milesh",
    "cm/s": "cms cms1 cmsec",
    "ft/s": "fts fps ftsec feetpersecond",
    "Beaufort": "bft bf beaufort",
    "degrees": "deg degs degree degrees grad graden grader grados graus gradi degres gr aste градусы 度 ø",
    "degrees true": "degt",
    "radians": "rad radian radians",
    "tens": "tens dekadegrees decadegrees zehnergrad dizaines decenas",
    "points": "points",
    "tenths": "tenth tenths zehntel tienden dixiemes decimas",
    "hundredths": "hundredths",
    "°C": "c degc celsius centigrade oc",
    "°F": "f degf fahrenheit",
    "K": "k degk kelvin",
    "hPa": "hpa mb mbar mbars millibar millibars hectopascal hectopascals hektopascal гпа",
    "Pa": "pa pascal pascals",
    "kPa": "kpa",
    "inHg": "inhg inches inchesofmercury",
    "mmHg": "mmhg torr ммртст",
    "m": "m meter meters metre metres gpm м",
    "ft": "ft feet foot",
    "km": "km",
}

WORDS: dict[str, frozenset[str]] = {
    fold(word): frozenset(tags.split())
    for group in (_WIND, _OTHER_QUANTITIES, _PLACE_AND_TIME, _QUALIFIERS, _UNITS)
    for tags, words in group.items()
    for word in words.split()
}
