<renderer-v2 type="categorizedSymbol" attr="component" symbollevels="1">
  <categories>
    {{#components}}<category value="{{number}}" symbol="{{number}}" label="Simulated pattern {{number}}" render="true"/>
    {{/components}}
  </categories>
  <symbols>{{#components}}{{>marker.qml}}{{/components}}</symbols>
</renderer-v2>
{{>aliases.qml}}
