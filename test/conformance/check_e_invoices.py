"""Checks each XML file in a folder against its XSD, and takes the XML out of each Factur-X PDF. Prints JSON."""
import json
import logging
import sys
from pathlib import Path

import facturx
from lxml import etree
from pypdf import PdfReader

logging.disable(logging.CRITICAL)
schemas = Path(facturx.__file__).parent / "xsd_and_schematron"
by_root = {
    root: etree.XMLSchema(etree.parse(schemas / path))
    for root, path in {
        "Invoice": "ubl-2.1/maindoc/UBL-Invoice-2.1.xsd",
        "CreditNote": "ubl-2.1/maindoc/UBL-CreditNote-2.1.xsd",
        "CrossIndustryInvoice": "facturx-en16931/Factur-X_EN16931.xsd",
    }.items()
}


def schema_errors(path):
    root = etree.parse(path).getroot()
    schema = by_root[etree.QName(root).localname]
    schema.validate(root)
    return [error.message for error in schema.error_log]


def attached(path):
    name, xml = facturx.get_xml_from_pdf(path.read_bytes(), check_xsd=True)
    metadata = etree.fromstring(PdfReader(path).root_object["/Metadata"].get_data())
    return {
        "name": name,
        "xml": xml.decode(),
        "level": facturx.get_level(etree.fromstring(xml)),
        "declared": [metadata.findtext(f".//{{*}}{tag}") for tag in ("part", "conformance", "ConformanceLevel")],
    }


folder = Path(sys.argv[1])
json.dump(
    {
        "schemaErrors": {path.name: schema_errors(path) for path in folder.glob("*.xml")},
        "attached": {path.name: attached(path) for path in folder.glob("*.pdf")},
    },
    sys.stdout,
)
