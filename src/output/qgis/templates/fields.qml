<aliases>
  {{#fields}}<alias field="{{field}}" name="{{alias}}"/>
  {{/fields}}
</aliases>
<fieldConfiguration>
  {{#fields}}{{#rounded}}
  <field name="{{field}}"><editWidget type="Range"><config><Option type="Map">
    <Option name="Precision" type="int" value="{{decimals}}"/>
    <Option name="AllowNull" type="bool" value="true"/>
    <Option name="Min" type="double" value="-1e12"/><Option name="Max" type="double" value="1e12"/>
  </Option></config></editWidget></field>
  {{/rounded}}{{#coded}}
  <field name="{{field}}"><editWidget type="ValueMap"><config><Option type="Map"><Option name="map" type="List">
    {{#codes}}<Option type="Map"><Option name="{{word}}" type="QString" value="{{code}}"/></Option>
    {{/codes}}
  </Option></Option></config></editWidget></field>
  {{/coded}}{{/fields}}
</fieldConfiguration>
<previewExpression>{{preview}}</previewExpression>
