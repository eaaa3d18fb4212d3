#include "input/dates/date_names.h"

#include <stdio.h>
#include <string.h>

// All lists are parts of what rs_words gives. One without a space in front also ends a compound.
static const char *const unit_words[RS_UNIT_COUNT] = {
    "year | yr | yyyy | yy | ano | anio | anno | an | annee | any |jahr |jaar | rok | ar | aar |"
    " vuosi | vv | yil | ev | leto | godina | metai | aasta | gads | tahun | год | рік | ετοσ |"
    " shnat |年度 |年份 |年 |년도 |연도 |년 | ปี ",
    "month | mnth | mon | mo | mm | mes | mese | mois |monat |maand | miesiac | mesic | mesiac |"
    " manad | maned | kuukausi | kk | ay | honap | luna | mesec | bulan | месяц | μηνασ | hodesh |"
    "月份 |月 |월 | เดือน ",
    " day | dd | dia | giorno | jour | tag |unfalltag | dag | dzien | den | paiva | gun | nap |"
    " zi | dan | день |日 |일 ",
    "time |hour | hr | hh | hhmm | hrmn | hora | horario | hores |heure | ora | orario |uhrzeit |"
    "zeit |stunde | tijd | tijdstip | uur | godzina | czas | cas | hodina | tid | klockslag |"
    " tunti | saat | jam | время | час | ωρα |時間 |时间 |時刻 |時 |时 |시간 |시각 |시 ",
    "minute | minutes | min | minuto | minutos | minuti | minuut | minuta |分 |분 ",
    ("date|fecha | data |datum|dato | dt |timestamp| tarih| tanggal | pvm | дата | ημερομηνια |"
     " periodo | period |日期|日付|日時|年月|년월|일시|일자|날짜|วันที่")};

static const char events[] =
    "crash| acc |accid| accdn |colli|incident|occur|ocurr|ocorr|siniestro|sinistro|acidente|"
    "unfall|event|hecho|ongeval|wypad|zdarzen|nehod|olyck|ulykke|onnett|kaza|baleset|teuna|дтп|"
    "發生|発生|发生|事故|발생|사고|เกิดเหตุ";
static const char records[] =
    "updat|modif|creat|edit|load|extract|extrac|estraz|export|import|publi|birth| dob | born |"
    "nacim|nasci|naiss|naix|gebur|geboor|urodz|naroz|fodel|fodsel|dogum|рожд|出生|生年月日 "
    "|생년월일 |"
    "actualiz|atualiz|aggiorn|aktualis| maj |licen|expir| carga | corte | stand |abruf|snapshot|"
    "refresh| as of | model|baujahr|fabric|manufact|immatric|matricul|更新|作成|기준";
static const char reports[] = "report|regist|notif|enter|entry|receiv|clos| end |melde|denunc|"
                              "death|obito|deces|arriv|受理|通報|접수|รายงาน";
static const char fillers[] = " of | the | de | del | do | da | du | la | di | der | des | local ";

/// Cuts the first of the '|'-separated `parts` that it holds out of `words`.
static bool cut_any(rs_folded *words, const char *parts) {
    while (*parts) {
        char part[32];
        size_t length = strcspn(parts, "|");
        (void)snprintf(part, sizeof part, "%.*s", (int)length, parts);
        parts += length + (parts[length] == '|');
        char *at = strstr(words->text, part);
        // 発生日時 年 is a year: in a script without spaces, only the last word is the unit.
        bool ends_compound = (unsigned char)*part >= 0xE3 && part[length - 1] == ' ';
        while (at && ends_compound && at[length])
            at = strstr(at + 1, part);
        if (!at)
            continue;
        const char *rest = at + length;
        if (at == words->text || *part == ' ' || at[-1] != ' ')
            *at++ = ' ';
        rest += *rest == ' ';
        memmove(at, rest, strlen(rest) + 1);
        return true;
    }
    return false;
}

bool rs_names_unit(const char *name, rs_time_unit unit, rs_folded *stem) {
    *stem = rs_words(name);
    return cut_any(stem, unit_words[unit]);
}

static bool is_bare(rs_folded words) {
    for (int unit = RS_UNIT_COUNT; unit-- > 0;)
        while (cut_any(&words, unit_words[unit]))
            continue;
    while (cut_any(&words, fillers))
        continue;
    return !words.text[strspn(words.text, " ")];
}

rs_date_subject rs_date_subject_of(const char *name) {
    rs_folded words = rs_words(name), rest = words;
    (void)cut_any(&rest, "発生|發生|发生|발생"); // 発生年月日 ends as a date of birth does.
    if (rs_holds_any(rest.text, records))
        return RS_OF_SOMETHING_ELSE;
    if (rs_holds_any(words.text, reports))
        return RS_OF_THE_REPORT;
    if (rs_holds_any(words.text, events))
        return RS_OF_THE_ACCIDENT;
    return is_bare(words) ? RS_OF_THE_ROW : RS_OF_UNKNOWN;
}
