// All words here are folded: in lower case and without accents.
#include "reading/harm/vocabulary.h"

#include "input/text/words.h"

typedef struct {
    unsigned meaning;
    const char *words;
} entry;

enum {
    LONGEST_ENDING = 3, ///< Letters that a '*' stands for, as in fatal-ity.
    CUT_NAME = 10,      ///< A shapefile cuts names to this many bytes.
    SHORTEST_STUMP = 4  ///< Fewer letters of a cut word could be any word's.
};

/// The parts of the names of counts and flags. They are matched without regard to spaces.
static const entry name_parts[] = {
    {RS_HARM_FATAL,
     "killed|kill|fatal*|fatalities|fatais|fat|death*|dead|died|deceased|muert*|fallecid*|mort*|"
     "mortales|mortelle*|obito*|tue|tues|deces|decedes|decedut*|getotet*|tote|toten|doden|"
     "dodelijk*|drept*|dodade|draebte|kuolleet|zabit*|smiertel*|usmrcen*|olu|погиб*|погибших|"
     "загибл*|死者|死亡|사망자"},
    {RS_HARM_SERIOUS,
     "serious*|severe|severely|major|incapacitating|incap|grave|graves|gravemente|gravi|gr|greus|"
     "hospitalis*|hospitaliz*|hospitalizados|hosp|schwer*|zwaar|ernstig*|hardt|svart|alvorlig*|"
     "ciezko|tezce|重傷|중상자"},
    {RS_MEANS_SLIGHT,
     "slight*|minor|possible|nonincapacitating|nonincap|leve|leves|levemente|lleus|leger*|lievi|"
     "leicht*|lichtgewond*|lettere|lindrigt|lekko|lehce|軽傷|경상자"},
    {RS_MEANS_INJURED,
     "injur*|inj|nonfatal|casualt*|hurt|wounded|herid*|lesionad*|lesionats|lesiones|ferid*|"
     "ferit*|blesse*|verletzt*|gewond*|letsel|skad*|loukkaantuneet|rann*|zranen*|yarali|ранен*|"
     "травмован*|負傷|부상자"},
    {RS_HARM_PEDESTRIAN,
     "pedestrian|pedestrians|ped|peds|peaton*|peat|pedestre*|peao|peoes|pieton*|pedon*|vianant*|"
     "atropel*|fuss|fussganger*|fussgaenger*|voetganger*|fotgjenger*|fotgangare|piesz*|chodec|"
     "пешеход*|歩行者"},
    {RS_HARM_CYCLIST,
     "cyclist*|bicyclist*|bicycle*|bike|bikes|pedalcycl*|pedcyl|cycle|cycles|cyc|ciclist*|cicl|"
     "bicicl*|biciclette|bici|velo|velos|velocipede|rad|fahrrad*|radfahrer*|fiets*|sykkel|cykel|"
     "rower*|自転車"},
    {RS_HARM_MOTORCYCLIST,
     "motorcycl*|motorbike*|motorcyc|moped*|moto|motos|motocicl*|motociclist*|motocycl*|"
     "motocyclette*|motard*|ciclomotor*|cyclomoteur*|krad|kraftrad|motorrad*|motorfiets*|"
     "bromfiets*|motorsykkel|motocykl*"},
    {RS_MEANS_OTHER_USER, "motorist*|driver*|occupant*|passenger*|conductor*|cond|pasajer*|pasa|"
                          "ocupante*|condutor*|passageir*|conducent*"},
    {0, "number|numberof|noof|num|numero|nombre|nb|nbr|nr|n|count|cnt|total|totale|tot|sum|of|de|"
        "di|com|con|mit|with|is|ist|has|any|flag|flg|fl|ind|indicator|yn|involved|involving|inv|"
        "accident|accidents|acc|crash|collision|person*|persone|people|pessoas|victim*|vitima*|"
        "vittime|cant|cantidad|qtd|qtde|qt|quantidade|anzahl|anz|beteiligt|aantal|antall|antal|"
        "liczba|pocet|osob|suspected|susp|traffic|h|d|days|dias|jours|post|数|수"}};

typedef struct {
    char letters[sizeof(rs_folded)];
    bool ends_word[sizeof(rs_folded)]; ///< Per letter.
    size_t length;
} spelling;

/// Digits only number a field or a span of days, so they are left out.
static spelling spell(const char *name) {
    spelling spelt = {0};
    rs_folded words = rs_words(name);
    for (const char *c = words.text; *c; c++) {
        if (*c != ' ' && !rs_is_digit(*c))
            spelt.letters[spelt.length++] = *c;
        else if (spelt.length > 0)
            spelt.ends_word[spelt.length - 1] = true;
    }
    return spelt;
}

/// The best reading of a name's first letters: the one in the fewest parts.
typedef struct {
    unsigned meaning, parts; ///< No parts until one is found.
} reading;

static void offer(reading *readings, size_t from, size_t to, unsigned meaning) {
    if (readings[to].parts == 0 || readings[from].parts + 1 < readings[to].parts)
        readings[to] = (reading){readings[from].meaning | meaning, readings[from].parts + 1};
}

static void read_part(const spelling *name, bool cut, size_t at, const entry *part,
                      reading *readings) {
    size_t left = name->length - at;
    for (const char *word = part->words; *word;) {
        size_t size = strcspn(word, "|"), stem = size - (word[size - 1] == '*');
        if (stem <= left && memcmp(name->letters + at, word, stem) == 0) {
            size_t end = at + stem, last = end + (stem < size ? LONGEST_ENDING : 0);
            offer(readings, at, end, part->meaning);
            while (end < last && !name->ends_word[end - 1])
                offer(readings, at, ++end, part->meaning);
        } else if (cut && stem > left && (left >= SHORTEST_STUMP || !part->meaning) &&
                   memcmp(name->letters + at, word, left) == 0) {
            offer(readings, at, name->length, part->meaning);
        }
        word += size + (word[size] == '|');
    }
}

unsigned rs_name_counts(const char *name) {
    spelling spelt = spell(name);
    reading readings[sizeof spelt.letters] = {0};
    for (size_t at = 0; at < spelt.length; at++)
        for (size_t p = 0; p < RS_COUNT(name_parts) && (at == 0 || readings[at].parts); p++)
            read_part(&spelt, strlen(name) == CUT_NAME, at, &name_parts[p], readings);
    unsigned meaning = readings[spelt.length].meaning, users = meaning & RS_HARM_USERS;
    unsigned degrees = meaning & (RS_HARM_SEVERE | RS_MEANS_SLIGHT);
    // A sum such as `fatal_serious` or `ped_bike` does not say which it was.
    if ((degrees & (degrees - 1)) || (users & (users - 1)))
        return 0;
    return degrees ? meaning & ~(unsigned)RS_MEANS_INJURED : meaning;
}

bool rs_name_says_severity(const char *name) {
    rs_folded words = rs_words(name);
    return rs_holds_any(words.text,
                        "severit| sev | severid|kabco|graved|gravid|gravit| grav |lesivi|schwere|"
                        " injur| inj |outcome| esito| afloop| ernst|alvorlighet|skadegrad|"
                        "svarighet|vakavuus|ciezkosc|nasledk|тяжест|事故内容") &&
           !rs_holds_any(words.text, " damage| dmg| weather| wind| congest| delay| weight| score|"
                                     " index| rank| cost");
}

bool rs_name_says_type(const char *name) {
    rs_folded words = rs_words(name);
    return rs_holds_any(words.text,
                        "type| typ|class| mode| veh| object| person| user| role| party| unit|"
                        " categor| involv| collision| harmful| event| manner| victim| casualt|"
                        " tipo| tipus| clase| actor| condicion| veic| nature| natura| usager|"
                        "art | beteil| aard| partij| rodzaj| druh") &&
           !rs_holds_any(words.text,
                         " factor| cause| causa| street| lane| locat| control| crossing| facilit|"
                         " action| route| via | way | highway| infra| surface| junction| licen|"
                         " make| model| road type| road class| path");
}

/// In order of precedence, so that "no injury" and "non-fatal" come before what they deny.
static const entry severities[] = {
    {RS_MEANS_UNSTATED, " died prior| unknown if| unknown injury "},
    {RS_MEANS_UNHURT,
     " no injur| non injur| noninjur| not injur| uninjur| no apparent| no indication| unhurt|"
     " without injur| non casualty| no casualt| damage only| none | ileso| ilesa| sin lesion|"
     " sin herid| sin victim| sin asistencia| sem vitim| sem ferid| sem feriment| indemne|"
     " sans bless| non bless| unverletzt| ohne personenschaden| illes| incolum| senza ferit|"
     " zonder letsel| uskad| oskad| bez zranen| без пострадавших"},
    {RS_MEANS_SLIGHT, " non incap| nonincap| not incap| non serious| not serious| non severe|"
                      " non disabling| no grave| non grave| non hospital| no hospital|"
                      " sin hospital| inferior o igual| other injur"},
    {RS_MEANS_INJURED, " non fatal| nonfatal| not fatal| no fatal| nao fata| non mortel|"
                       " no mortal| non mortal| injured severity unknown"},
    {RS_HARM_FATAL,
     " fatal| fatais| killed| death| dead | died | deceased| muert| fallecid| mort| obito| tue |"
     " tues | deces| deced| getotet| getoetet| todlich| toedlich| tote | toten | todes| dodelijk|"
     " doden| drept| dodlig| dodsol| dodsul| draebt| kuolem| smiertel| zabit| usmrc| smrt| olum|"
     "погиб|смерт|загибл|死亡|사망"},
    {RS_HARM_SERIOUS,
     " serious| severe| major| incapacitat| disabling| hospitalis| hospitaliz| admitted|"
     " a injury| injury a | grave | graves | gravemente| gravi | gravissim| greu| ingreso superior|"
     " schwer| zwaar| ernstig| alvorlig| allvarlig| svar| hardt| vakava| ciezk| tezk|тяжк|тяжел|"
     "重傷|중상"},
    {RS_MEANS_POSSIBLE, " possible| complaint| not evident| c injury| injury c "},
    {RS_MEANS_SLIGHT,
     " slight| minor| minimal| moderate| light | visible| evident|"
     " b injury| injury b | leve | leves | lleu| leger| liev| leicht| licht|"
     " lettere| lindrig| lekk| lehk| asistencia sanitaria| atencion en urgencias|легк|軽傷|경상"},
    {RS_MEANS_INJURED,
     " injur| hurt | wounded| herid| lesion| con victim| ferid| com vitim| ferit| bless| corporel|"
     " verletz| personenschaden| letsel| gewond| skadd| personskad| loukkaant| rann| zranen|"
     " yaral|ранен|травм|負傷|부상"},
    {RS_MEANS_UNHURT, " damage| pdo | pd | property| danos| dano | material| materiel| dommage|"
                      " sachschaden| danni| schade| ums | kolizja| hasar|物損"},
    {RS_MEANS_UNSTATED, " unknown| unk | not known| not reported| unreported| not stated|"
                        " not applicable| unspecified| missing| desconoc| no asignado| sin dato|"
                        " ignorado| nao informado| inconnu| non renseigne| unbekannt| onbekend"}};

static bool says(const char *words, unsigned meaning) {
    for (const entry *e = severities; e < severities + RS_COUNT(severities); e++)
        if (e->meaning == meaning && rs_holds_any(words, e->words))
            return true;
    return false;
}

unsigned rs_value_severity(const char *value) {
    rs_folded words = rs_words(value);
    for (const entry *e = severities; e < severities + RS_COUNT(severities); e++) {
        if (!rs_holds_any(words.text, e->words))
            continue;
        bool either = e->meaning == RS_HARM_FATAL && says(words.text, RS_HARM_SERIOUS);
        return either ? 0 : e->meaning;
    }
    return rs_is_missing(value) ? RS_MEANS_UNSTATED : 0;
}

unsigned rs_value_users(const char *value) {
    static const char *const motorised = " motor cycl| motor bike| dirt bike| mini bike";
    static const entry users[] = {
        {RS_HARM_PEDESTRIAN,
         " pedestrian| ped | peaton| atropell| atropelament| pedestre| peao | pieton| pedon|"
         " vianant| fussgang| fussgaeng| voetganger| fotgjenger| fotgangare| piesz| chodc| chodec|"
         "пешеход|歩行者|人対車両|차대사람"},
        {RS_HARM_CYCLIST,
         " bicycl| bike | ebike | cyclist| cycle | pedalcycl| pedacycl| bicicl| ciclista| bici |"
         " velo | velocipede| vae | fahrrad| radfahr| pedelec| fiets| sykkel| syklist| cykel|"
         " rower|велосипед|自転車|자전거"},
        {RS_HARM_MOTORCYCLIST,
         " motorcycl| motorbike| motorscooter| minibike| moped| moto | motos | motocicl| motocycl|"
         " motoneta| motard| ciclomotor| cyclomoteur| motorrad| kraftrad| krad | mofa | motorfiets|"
         " bromfiets| motorsykkel| motorcykel| motocykl|мотоцикл|二輪車|이륜차"}};
    rs_folded words = rs_words(value);
    if (rs_holds_any(words.text, " animal| animais| lane | path | crossing| track | no | non |"
                                 " not | without | sin | sem | sans | ohne "))
        return 0;
    if (rs_holds_any(words.text, motorised))
        return RS_HARM_MOTORCYCLIST;
    unsigned found = 0;
    for (size_t i = 0; i < RS_COUNT(users); i++)
        found |= rs_holds_any(words.text, users[i].words) ? users[i].meaning : 0;
    return found;
}

int rs_value_truth(const char *value) {
    rs_folded words = rs_words(value);
    if (strchr(words.text + 1, ' ') != strrchr(words.text, ' '))
        return -1;
    if (rs_holds_any(words.text, " y | yes | t | true | x | s | si | sim | oui | o | vrai | j |"
                                 " ja | wahr | tak | ano | да | verdadero "))
        return 1;
    return rs_holds_any(words.text, " n | no | f | false | nao | non | faux | nein | nee | nei |"
                                    " nej | falsch | nie | ne | нет | falso ")
               ? 0
               : -1;
}
