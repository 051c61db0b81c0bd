<?xml version="1.0" encoding="UTF-8"?>
<!-- Scenarios and studies are .json files, told from other JSON by the format that they name. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-radiowing-scenario">
    <comment>Radiowing scenario</comment>
    <sub-class-of type="application/json"/>
    <icon name="radiowing"/>
    <glob pattern="*.json"/>
    <magic priority="80"><match type="string" offset="0:64" value="radiowing-scenario"/></magic>
  </mime-type>
  <mime-type type="application/x-radiowing-study">
    <comment>Radiowing study</comment>
    <sub-class-of type="application/json"/>
    <icon name="radiowing"/>
    <glob pattern="*.json"/>
    <magic priority="80"><match type="string" offset="0:64" value="radiowing-study"/></magic>
  </mime-type>
  <mime-type type="application/x-radiowing-project">
    <comment>Radiowing project</comment>
    <icon name="radiowing"/>
    <glob pattern="*.radiowing"/>
  </mime-type>
  <mime-type type="application/vnd.openstreetmap.data+xml">
    <comment>OpenStreetMap data</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.osm"/>
  </mime-type>
</mime-info>
