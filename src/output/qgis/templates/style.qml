<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
{{! The other .qml files are bodies, since the project wraps them in <maplayer> instead. }}
<qgis version="3.22.0" styleCategories="LayerConfiguration|Symbology|Labeling|Fields|Forms|Rendering" {{>layer_attributes.qml}}>
{{#body}}{{>*body}}{{/body}}
{{>fields.qml}}
</qgis>
