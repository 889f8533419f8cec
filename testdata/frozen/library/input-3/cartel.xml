<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
<Description><MeasurementUnit>pixel</MeasurementUnit><sourceImageInformation><fileName>cartel.jpg</fileName></sourceImageInformation></Description>
<Layout><Page ID="p1" PRINTED_IMG_NR="7" WIDTH="800" HEIGHT="600"><PrintSpace><TextBlock ID="b1">
<TextLine HPOS="40" VPOS="50" WIDTH="420" HEIGHT="30">
<String CONTENT="Cruce" HPOS="40" VPOS="50" WIDTH="120" HEIGHT="30"/><SP/>
<String CONTENT="el" HPOS="180" VPOS="50" WIDTH="50" HEIGHT="30"/><SP/>
<String CONTENT="océano" HPOS="250" VPOS="52" WIDTH="210" HEIGHT="28"/>
</TextLine></TextBlock></PrintSpace></Page></Layout>
</alto>
