// Pages of a WFS's GML, as one collection.
#include <cpl_conv.h>
#include <cpl_string.h>

#include "input/feeds/pages.h"

static void text_free(char **text) {
    VSIFree(*text);
}

/// Only the namespaces are kept. A schema's address would send GDAL to the network.
static rs_status write_head(rs_pages *pages, const CPLXMLNode *root) {
    RS_SCOPED(rs_buffer_free) rs_buffer head = {0};
    rs_buffer_print(&head, "<?xml version=\"1.0\" encoding=\"%s\"?>\n<%s",
                    CPLGetXMLValue(pages->xml, "=?xml.encoding", "UTF-8"), root->pszValue);
    for (const CPLXMLNode *node = root->psChild; node; node = node->psNext) {
        if (node->eType != CXT_Attribute || strncmp(node->pszValue, "xmlns", strlen("xmlns")) != 0)
            continue;
        RS_SCOPED(text_free)
        char *value = CPLEscapeString(CPLGetXMLValue(node, "", ""), -1, CPLES_XML);
        rs_buffer_print(&head, " %s=\"%s\"", node->pszValue, value);
    }
    rs_buffer_print(&head, ">\n");
    rs_buffer_print(&pages->kept, "</%s>\n", root->pszValue);
    return rs_temp_print(&pages->fetch->folder,
                         head.pool.failed || pages->kept.pool.failed ? NULL : head.bytes,
                         pages->fetch->context);
}

static rs_status add_feature(rs_pages *pages, const char *member, const CPLXMLNode *feature) {
    rs_fetch *fetch = pages->fetch;
    CPLXMLNode alone = *feature;
    alone.psNext = NULL;
    RS_SCOPED(text_free) char *text = CPLSerializeXMLTree(&alone);
    RS_SCRATCH(scratch);
    if (!text)
        return rs_fail_memory(fetch->context);
    RS_TRY(rs_temp_print(&fetch->folder,
                         rs_text_format(&scratch, "<%s>%s</%s>\n", member, text, member),
                         fetch->context));
    return rs_pages_count_row(pages, text, strlen(text),
                              CPLGetXMLValue(feature, "gml:id", NULL) != NULL);
}

static rs_status add(rs_pages *pages) {
    const CPLXMLNode *root = rs_xml_root(pages->xml);
    if (strcmp(rs_xml_name(root), "FeatureCollection") != 0)
        return rs_fail(pages->fetch->context, RS_ERROR_DATA,
                       "the answer holds no features.\n  Check the URL in a browser.");
    if (pages->page_count == 0)
        RS_TRY(write_head(pages, root));
    // As wfs:member, gml:featureMember, or gml:featureMembers around them all.
    for (const CPLXMLNode *member = root->psChild; member; member = member->psNext) {
        if (member->eType != CXT_Element || !strcasestr(rs_xml_name(member), "member"))
            continue;
        for (const CPLXMLNode *feature = member->psChild; feature; feature = feature->psNext)
            if (feature->eType == CXT_Element)
                RS_TRY(add_feature(pages, member->pszValue, feature));
    }
    return RS_OK;
}

static rs_status finish(rs_pages *pages) {
    return rs_temp_print(&pages->fetch->folder, pages->kept.bytes, pages->fetch->context);
}

const rs_page_format rs_gml_pages = {"features.gml", RS_SYNTAX_XML, add, finish};
