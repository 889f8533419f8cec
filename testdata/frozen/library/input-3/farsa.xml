<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader><fileDesc><titleStmt><title>La farsa del puerto</title></titleStmt></fileDesc>
<profileDesc><particDesc><listPerson>
<person xml:id="ama" sex="FEMALE"><persName>Ama</persName></person>
<person xml:id="patron" sex="MALE"><persName>Patrón</persName></person>
</listPerson></particDesc></profileDesc></teiHeader>
<text><body><div type="scene">
<stage>Un muelle, junto al océano.</stage>
<sp who="#ama"><speaker>Ama.</speaker><l>El océano no devuelve nada.</l></sp>
<sp who="#patron"><speaker>Patrón.</speaker><l>A mí el océano me da de comer.</l></sp>
</div></body></text>
</TEI>
