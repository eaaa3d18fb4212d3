<table:table table:name="{{name}}">
{{#fields}}<table:table-column table:style-name="column{{number}}"/>{{/fields}}
<table:table-header-rows><table:table-row>
{{#fields}}<table:table-cell table:style-name="heading" office:value-type="string"><text:p>{{heading}}</text:p></table:table-cell>
{{/fields}}</table:table-row></table:table-header-rows>
