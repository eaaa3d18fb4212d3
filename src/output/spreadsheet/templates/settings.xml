<?xml version="1.0" encoding="UTF-8"?>
<office:document-settings xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" office:version="1.2"
    xmlns:config="urn:oasis:names:tc:opendocument:xmlns:config:1.0" xmlns:ooo="http://openoffice.org/2004/office">
<office:settings><config:config-item-set config:name="ooo:view-settings">
  <config:config-item-map-indexed config:name="Views"><config:config-item-map-entry>
    <config:config-item config:name="ViewId" config:type="string">view1</config:config-item>
    <config:config-item-map-named config:name="Tables">
      {{#sheets}}{{! The first row is frozen. }}
      <config:config-item-map-entry config:name="{{name}}">
        <config:config-item config:name="VerticalSplitMode" config:type="short">2</config:config-item>
        <config:config-item config:name="VerticalSplitPosition" config:type="int">1</config:config-item>
        <config:config-item config:name="ActiveSplitRange" config:type="short">2</config:config-item>
        <config:config-item config:name="PositionTop" config:type="int">0</config:config-item>
        <config:config-item config:name="PositionBottom" config:type="int">1</config:config-item>
      </config:config-item-map-entry>
      {{/sheets}}
    </config:config-item-map-named>
  </config:config-item-map-entry></config:config-item-map-indexed>
</config:config-item-set></office:settings>
</office:document-settings>
