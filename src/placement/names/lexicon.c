#include "placement/names/lexicon.h"

#include "base/memory.h"

// A line is one type, with its translations and abbreviations. A word may be in several.
// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long line runs on.
static const char *const types[] = {
    "street st str rua r rue calle cl cll c carrer via strasse straat gata gatan gade gate katu "
    "ulica ul ulice utca u sokak sok sk strada jalan jl улица ул вулиця вул οδος ac",
    "avenue ave av avenida avda avd avinguda viale allee aleja al alameda laan caddesi cad cd "
    "проспект пр просп λεωφορος ac ak",
    "road rd estrada estr est route rte carretera ctra weg vej vei veien vegen vagen tie droga ut "
    "шоссе ш",
    "carrera kr cr cra kra ak",
    "boulevard blvd bd bvd bulevar bulvar bulvari бульвар",
    "drive dr drv",
    "lane ln gasse beco bc vicolo callejon переулок пер",
    "place pl plaza pza plz praca pca pc piazza platz plein plac namesti nam square sq площадь пл",
    "highway hwy motorway freeway fwy expressway expy expwy autopista au autovia rodovia rod "
    "autoroute autostrada turnpike tpke",
    "parkway pkwy pky",
    "court ct",
    "terrace ter terr tce",
    "way wy",
    "circle cir circular cq crescent cres",
    "travessa trav tv travesia transversal tr",
    "diagonal dg diag",
    "largo lg lgo",
    "paseo pso passeig promenade corso cours",
    "chemin ch camino cami caminho",
    "bridge brg br ponte puente pont brucke viaduto viaducto viaduct vdt",
    "tunnel tunel tunl",
    "close cl",
    "impasse imp",
    "pasaje pje passagem passage psg acesso ac",
    "quai kade ufer"};
// NOLINTEND(bugprone-suspicious-missing-comma)

static const char *const compass[] = {"n north norte nord noord ne nw northeast northwest",
                                      "s south sur sul sud zuid se sw southeast southwest",
                                      "e east este leste ost oost ne se northeast southeast",
                                      "w west oeste ouest ovest nw sw northwest southwest"};

// From 1 up.
static const char *const numbers[] = {"first one primeiro primeira primero primera premier",
                                      "second two dois segunda segundo",
                                      "third three tres tercera",
                                      "fourth four quatro cuatro quatre",
                                      "fifth five cinco quinta",
                                      "sixth six seis sexta",
                                      "seventh seven sete siete septima",
                                      "eighth eight oito ocho huit",
                                      "ninth nine nove nueve",
                                      "tenth ten dez diez",
                                      "eleventh eleven onze once",
                                      "twelfth twelve doze doce"};

static const char fillers[] =
    "the of de del dels della delle dei degli di da das do dos du des la las le les el los van von "
    "der den am im an zum zur th nd no nr num saint sainte ste san santa santo sta sto sao sankt "
    "doctor doutor doutora dra professor profesor professora prof general gen gral coronel cel "
    "cnel presidente president pres pdte padre pe dom don dona engenheiro eng ing senador sen "
    "marechal mal jr sr junior";

static const char breaks[] = "and at near con esq esquina cruce cruzamento ecke angle x y";

static const char *const endings[] = {
    "strasse", "straat", "gatan", "vagen", "veien", "vegen", "gasse", "allee", "platz", "plein",
    "gade",    "gata",   "katu",  "laan",  "kade",  "ufer",  "str",   "weg",   "vej",   "vei"};

static uint64_t key_of(const char *word, size_t length) {
    uint64_t key = 0xCBF29CE484222325U; // FNV-1a
    for (size_t i = 0; i < length; i++)
        key = (key ^ (unsigned char)word[i]) * 0x100000001B3U;
    return key | 1;
}

static size_t slot_of(const rs_lexicon *lexicon, uint64_t key) {
    size_t slot = (size_t)(key >> 20) % RS_LEXICON_SLOTS;
    while (lexicon->keys[slot] && lexicon->keys[slot] != key)
        slot = (slot + 1) % RS_LEXICON_SLOTS;
    return slot;
}

static void add_words(rs_lexicon *lexicon, const char *words, rs_word_role role, uint32_t value) {
    while (*words) {
        size_t length = strcspn(words, " ");
        uint64_t key = key_of(words, length);
        size_t slot = slot_of(lexicon, key);
        lexicon->keys[slot] = key;
        lexicon->meanings[slot] = (rs_word_meaning){role, lexicon->meanings[slot].value | value};
        words += length + (words[length] == ' ');
    }
}

void rs_lexicon_fill(rs_lexicon *lexicon) {
    _Static_assert(RS_COUNT(types) <= 32, "each type needs a bit");
    for (size_t i = 0; i < RS_COUNT(types); i++)
        add_words(lexicon, types[i], RS_WORD_TYPE, 1U << i);
    for (size_t i = 0; i < RS_COUNT(compass); i++)
        add_words(lexicon, compass[i], RS_WORD_COMPASS, 1U << i);
    for (uint32_t i = 0; i < RS_COUNT(numbers); i++)
        add_words(lexicon, numbers[i], RS_WORD_NUMBER, i + 1);
    add_words(lexicon, fillers, RS_WORD_FILLER, 0);
    add_words(lexicon, breaks, RS_WORD_BREAK, 0);
}

rs_word_meaning rs_lexicon_find(const rs_lexicon *lexicon, const char *word, size_t length) {
    return lexicon->meanings[slot_of(lexicon, key_of(word, length))];
}

size_t rs_type_ending(const char *word, size_t length) {
    const size_t shortest_stem = 3;
    for (size_t i = 0; i < RS_COUNT(endings); i++) {
        size_t own = strlen(endings[i]);
        if (length >= own + shortest_stem && memcmp(word + length - own, endings[i], own) == 0)
            return own;
    }
    return 0;
}
