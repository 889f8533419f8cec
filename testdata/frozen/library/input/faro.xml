<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader><fileDesc><titleStmt><title>El faro</title><author>Inés Roca</author></titleStmt></fileDesc></teiHeader>
<text><body>
<pb n="iv"/><p>El faro miraba al mar.</p>
<pb n="5"/><p>De noche, la niebla cubría el mar y las barcas.</p>
</body></text>
</TEI>
