<renderer-v2 type="graduatedSymbol" attr="{{id}}" graduatedMethod="GraduatedColor" symbollevels="1">
  <ranges>
    {{#grades}}<range lower="{{lower}}" upper="{{upper}}" symbol="{{level}}" label="{{#weighted_grades}}[[{{range}} weighted accidents per km]]{{/weighted_grades}}{{^weighted_grades}}[[{{range}} accidents per km]]{{/weighted_grades}}" render="true"/>
    {{/grades}}
  </ranges>
  <symbols>
    {{#grades}}<symbol name="{{level}}" type="line">{{>stroke.qml}}</symbol>
    {{/grades}}
  </symbols>
</renderer-v2>
{{>street_names.qml}}
