<?xml version="1.0" encoding="UTF-8"?>
<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" office:version="1.2"
    xmlns:style="urn:oasis:names:tc:opendocument:xmlns:style:1.0"
    xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"
    xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
    xmlns:number="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0"
    xmlns:fo="urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0">
<office:automatic-styles>
  {{#sheets}}{{#fields}}<style:style style:name="column{{number}}" style:family="table-column"><style:table-column-properties style:column-width="{{width}}cm"/></style:style>
  {{/fields}}{{/sheets}}
  {{#formats}}
  <number:number-style style:name="format{{decimals}}"><number:number number:decimal-places="{{decimals}}" number:min-integer-digits="1"/></number:number-style>
  <style:style style:name="number{{decimals}}" style:family="table-cell" style:data-style-name="format{{decimals}}"><style:table-cell-properties style:vertical-align="top"/></style:style>
  {{/formats}}
  <style:style style:name="text" style:family="table-cell"><style:table-cell-properties fo:wrap-option="wrap" style:vertical-align="top"/></style:style>
  <style:style style:name="heading" style:family="table-cell">
    <style:table-cell-properties fo:background-color="#e8ebee" fo:wrap-option="wrap" style:vertical-align="top"/>
    <style:text-properties fo:font-weight="bold"/>
  </style:style>
</office:automatic-styles>
<office:body><office:spreadsheet>
