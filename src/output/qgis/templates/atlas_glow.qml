{{! Unseen, except around the hotspot that a page of an atlas is about. A legend draws no parts. }}
<layer class="SimpleLine" enabled="1" pass="0">
  <Option type="Map">
    <Option name="line_color" type="QString" value="0,0,0,0"/>
    <Option name="line_width" type="QString" value="0"/>
    <Option name="capstyle" type="QString" value="round"/>
    <Option name="joinstyle" type="QString" value="round"/>
  </Option>
  <data_defined_properties><Option type="Map"><Option name="properties" type="Map">
    <Option name="outlineColor" type="Map">{{>expression.qml}}
      <Option name="expression" type="QString" value="if({{>on_page.qml}} AND @geometry_part_num, '#cfe8fa', NULL)"/>
    </Option>
    <Option name="outlineWidth" type="Map">{{>expression.qml}}
      <Option name="expression" type="QString" value="if({{>on_page.qml}} AND @geometry_part_num, 12, NULL)"/>
    </Option>
  </Option></Option></data_defined_properties>
</layer>
