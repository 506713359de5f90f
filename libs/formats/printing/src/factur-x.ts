/** Factur-X, which Germany calls ZUGFeRD, is a PDF/A-3 that carries its invoice as XML and says so in its metadata. */

const fileName = 'factur-x.xml';
const namespace = 'urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#';
const properties = [
  { name: 'DocumentFileName', value: fileName, meaning: 'Name of the attached invoice' },
  { name: 'DocumentType', value: 'INVOICE', meaning: 'Kind of document' },
  { name: 'Version', value: '1.0', meaning: 'Version of the XML schema' },
  { name: 'ConformanceLevel', value: 'EN 16931', meaning: 'Profile of the attached invoice' },
];

const values = properties.map(({ name, value }) => `<fx:${name}>${value}</fx:${name}>`);
const declarations = properties.map(
  ({ name, meaning }) => `
    <rdf:li rdf:parseType="Resource">
      <pdfaProperty:name>${name}</pdfaProperty:name>
      <pdfaProperty:valueType>Text</pdfaProperty:valueType>
      <pdfaProperty:category>external</pdfaProperty:category>
      <pdfaProperty:description>${meaning}</pdfaProperty:description>
    </rdf:li>`,
);

/** PDF/A allows properties of another standard only if the file declares them. */
const metadata = `
  <rdf:Description rdf:about="" xmlns:fx="${namespace}">${values.join('')}</rdf:Description>
  <rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
      xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#" xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
    <pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
      <pdfaSchema:schema>Factur-X PDFA Extension Schema</pdfaSchema:schema>
      <pdfaSchema:namespaceURI>${namespace}</pdfaSchema:namespaceURI>
      <pdfaSchema:prefix>fx</pdfaSchema:prefix>
      <pdfaSchema:property><rdf:Seq>${declarations.join('')}</rdf:Seq></pdfaSchema:property>
    </rdf:li></rdf:Bag></pdfaExtension:schemas>
  </rdf:Description>`;

export function attachInvoice(pdf: PDFKit.PDFDocument, xml: string): void {
  const attachment = {
    name: fileName,
    type: 'text/xml',
    description: 'The invoice, for programs to read',
    relationship: 'Alternative',
    creationDate: pdf.info.CreationDate,
    modifiedDate: pdf.info.CreationDate,
  };
  pdf.file(Buffer.from(xml), attachment);
  pdf.appendXML(metadata);
}
