<?xml version="1.0" encoding="UTF-8"?>
<!-- Runs EN 16931's compiled rules over every file in a folder, and lists each file with its findings as JSON. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:svrl="http://purl.oclc.org/dsdl/svrl">
  <xsl:output method="json" />
  <xsl:param name="folder" />
  <xsl:param name="rules" />
  <xsl:template name="xsl:initial-template">
    <xsl:map>
      <xsl:for-each select="uri-collection($folder || '?select=*.xml')">
        <xsl:variable name="syntax" select="if (ends-with(., '.ubl.xml')) then 'ubl' else 'cii'" />
        <xsl:variable name="report" select="transform(map {
          'stylesheet-location': $rules || $syntax || '/EN16931-' || upper-case($syntax) || '-validation.xslt',
          'source-node': doc(.),
          'cache': true()
        })?output" />
        <xsl:map-entry key="tokenize(., '/')[last()]" select="map {
          'rulesFired': count($report//svrl:fired-rule),
          'findings': array { $report//svrl:failed-assert ! (@flag || ' ' || normalize-space(svrl:text)) }
        }" />
      </xsl:for-each>
    </xsl:map>
  </xsl:template>
</xsl:stylesheet>
