"""Add what openpyxl cannot write to a workbook's parts: a ribbon, and buttons on sheets."""

from collections.abc import Sequence
from xml.sax.saxutils import escape

from lxml import etree

from scenpick.excel.model.areas import Area
from scenpick.excel.model.buttons import Button, all_buttons
from scenpick.excel.xlsx.package import Parts
from scenpick.install.sources import own_text

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
# The 2006 type: openpyxl drops a ribbon that has the 2007 one.
_RIBBON = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"
_TYPES = "[Content_Types].xml"

_DRAWING = """<xml xmlns:v="urn:schemas-microsoft-com:vml"
 xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:x="urn:schemas-microsoft-com:office:excel">
<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{sheet}"/></o:shapelayout>
<v:shapetype id="_x0000_t201" coordsize="21600,21600" o:spt="201" path="m,l,21600r21600,l21600,xe">
<v:stroke joinstyle="miter"/>
<v:path shadowok="f" o:extrusionok="f" strokeok="f" fillok="f" o:connecttype="rect"/>
<o:lock v:ext="edit" shapetype="t"/></v:shapetype>
{shapes}</xml>"""

# The anchor places the button: column, pixels in, row, pixels down, for two corners.
_SHAPE = """<v:shape id="_x0000_s{id}" type="#_x0000_t201" o:button="t" o:insetmode="auto"
 style="position:absolute;width:120pt;height:24pt;z-index:{id};mso-wrap-style:tight"
 fillcolor="buttonFace [67]" strokecolor="windowText [64]">
<v:fill color2="buttonFace [67]" o:detectmouseclick="t"/><o:lock v:ext="edit" rotation="t"/>
<v:textbox style="mso-direction-alt:auto" o:singleclick="f"><div style="text-align:center"><font
 face="Calibri" size="220" color="#1F3864"><b>{label}</b></font></div></v:textbox>
<x:ClientData ObjectType="Button">
<x:Anchor>{left}, 4, {top}, 5, {right}, 0, {top}, 37</x:Anchor>
<x:PrintObject>False</x:PrintObject><x:AutoFill>False</x:AutoFill>
<x:FmlaMacro>[0]!{macro}</x:FmlaMacro>
<x:TextHAlign>Center</x:TextHAlign><x:TextVAlign>Center</x:TextVAlign>
</x:ClientData></v:shape>
"""


def set_workbook_type(parts: Parts, kind: str) -> None:
    """Mark the file as a `sheet` or an `addin` with macros."""
    types = etree.fromstring(parts[_TYPES])
    (workbook,) = (part for part in types if part.get("PartName") == "/xl/workbook.xml")
    workbook.set("ContentType", f"application/vnd.ms-excel.{kind}.macroEnabled.main+xml")
    parts[_TYPES] = etree.tostring(types)


def add_ribbon(parts: Parts) -> None:
    parser = etree.XMLParser(remove_comments=True, remove_blank_text=True)
    ribbon = etree.fromstring(own_text("customUI.xml").encode(), parser)
    for group in list(ribbon.iter("{*}group")):
        for button in all_buttons():
            if button.group == group.get("id"):
                etree.SubElement(
                    group,
                    etree.QName(ribbon.nsmap[None], "button"),
                    id=button.macro,
                    label=button.label,
                    supertip=button.tip,
                    imageMso=button.icon,
                    size="normal" if button.group == "more" else "large",
                    onAction=f"{button.macro}_Ribbon",
                )
        if not len(group):
            group.getparent().remove(group)
    parts["customUI/customUI.xml"] = etree.tostring(ribbon, encoding="UTF-8", xml_declaration=True)
    _relate(parts, "_rels/.rels", "rIdRibbon", _RIBBON, "customUI/customUI.xml")


def add_buttons(parts: Parts, sheet: int, buttons: Sequence[tuple[Button, Area]]) -> None:
    """Lay form buttons over cells of the sheet with this number, counted from 1."""
    shapes = "".join(
        _SHAPE.format(
            id=1024 * sheet + at,
            label=escape(button.label),
            macro=button.macro,
            left=area.column - 1,
            right=area.column - 1 + area.columns,
            top=area.row - 1,
        )
        for at, (button, area) in enumerate(buttons, 1)
    )
    drawing = f"drawings/vmlDrawing{sheet}.vml"
    parts[f"xl/{drawing}"] = _DRAWING.format(sheet=sheet, shapes=shapes).encode()
    relations = f"xl/worksheets/_rels/sheet{sheet}.xml.rels"
    _relate(parts, relations, "rIdButtons", f"{_OFFICE}/vmlDrawing", f"../{drawing}")

    # Last in the sheet, which is its place in the schema as long as there is no Excel table.
    name = f"xl/worksheets/sheet{sheet}.xml"
    page = etree.fromstring(parts[name])
    link = etree.SubElement(
        page, etree.QName(page.nsmap[None], "legacyDrawing"), nsmap={"r": _OFFICE}
    )
    link.set(f"{{{_OFFICE}}}id", "rIdButtons")
    parts[name] = etree.tostring(page)

    types = etree.fromstring(parts[_TYPES])
    if not any(part.get("Extension") == "vml" for part in types):
        vml = "application/vnd.openxmlformats-officedocument.vmlDrawing"
        default = etree.QName(types.nsmap[None], "Default")
        types.insert(0, etree.Element(default, Extension="vml", ContentType=vml))
        parts[_TYPES] = etree.tostring(types)


def _relate(parts: Parts, name: str, identity: str, kind: str, target: str) -> None:
    relations = etree.fromstring(parts.get(name, f'<Relationships xmlns="{_PACKAGE}"/>'.encode()))
    etree.SubElement(
        relations, f"{{{_PACKAGE}}}Relationship", Id=identity, Type=kind, Target=target
    )
    parts[name] = etree.tostring(relations)
