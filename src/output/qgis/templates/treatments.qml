{{>lines.qml}}
<labeling type="simple">
  <settings>
    {{! An effect that chance could explain gets no figure on the map. }}
    <text-style fieldName="concat(coalesce(&quot;name&quot;, &quot;treatment&quot;), if(&quot;verdict&quot; IN ('fewer', 'more'), concat(': ', if(&quot;effect&quot; > 1, '+', '−'), abs(round(100 * &quot;effect&quot; - 100)), '%'), ''))" isExpression="1" fontWeight="50" fontSize="8" fontSizeUnit="Point" textColor="30,36,44,255" textOpacity="1">
      {{>halo.qml}}
    </text-style>
    <text-format autoWrapLength="24" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
    <placement {{>beside.qml}}/>
    <rendering drawLabels="1" obstacle="1"/>
    <dd_properties><Option type="Map"><Option name="properties" type="Map">
      <Option name="Priority" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="if(&quot;verdict&quot; IN ('fewer', 'more'), 10, 4)"/>
      </Option>
    </Option></Option></dd_properties>
  </settings>
</labeling>
