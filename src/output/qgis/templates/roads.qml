{{>lines.qml}}
{{>street_names.qml}}
