<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="es">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>La llave</title></titleStmt>
      <publicationStmt><p>A sample for the guide to ctsearch.</p></publicationStmt>
      <sourceDesc><p>Written for that guide.</p></sourceDesc>
    </fileDesc>
    <profileDesc>
      <particDesc>
        <listPerson>
          <person xml:id="ines" sex="FEMALE"><persName>Inés</persName></person>
          <person xml:id="rosa" sex="FEMALE"><persName>Rosa</persName></person>
          <person xml:id="blas" sex="MALE"><persName>Blas</persName></person>
          <person xml:id="gil" sex="MALE"><persName>Gil</persName></person>
        </listPerson>
      </particDesc>
    </profileDesc>
  </teiHeader>
  <text>
    <body>
      <div type="scene" n="1">
        <head>Escena primera</head>
        <stage>Un portal, de noche. Llueve. Blas busca la llave en sus bolsillos.</stage>
        <sp who="#ines"><speaker>INÉS</speaker><p>Abre ya, que me estoy calando.</p></sp>
        <sp who="#blas"><speaker>BLAS</speaker><p>Alguien me ha robado la llave. Ha sido un ladrón, y de los finos.</p></sp>
        <sp who="#ines"><speaker>INÉS</speaker><p>Mira en el sombrero.</p></sp>
        <sp who="#blas"><speaker>BLAS</speaker><p>¿Quién guarda nada en un sombrero? Te digo que hay un ladrón en esta calle.</p></sp>
        <sp who="#ines"><speaker>INÉS</speaker><p>El martes era un ladrón, y tenías las gafas puestas. Mira bien.</p></sp>
        <sp who="#blas"><speaker>BLAS</speaker><p>Yo no pierdo las cosas. Voy a llamar al sereno.</p></sp>
      </div>
      <div type="scene" n="2">
        <head>Escena segunda</head>
        <stage>Entra Gil con un farol. Rosa se asoma al balcón.</stage>
        <sp who="#gil"><speaker>GIL</speaker><p>¿Quién da voces a estas horas?</p></sp>
        <sp who="#blas"><speaker>BLAS</speaker><p>Un vecino honrado, al que un ladrón ha dejado en la calle.</p></sp>
        <sp who="#gil"><speaker>GIL</speaker><p>¿Y cómo era el ladrón? ¿Alto, bajo, con barba?</p></sp>
        <sp who="#rosa"><speaker>ROSA</speaker><p>Mira en la puerta, Blas, que desde aquí veo brillar algo.</p></sp>
        <sp who="#ines"><speaker>INÉS</speaker><p>Mira, mira: la llave, puesta desde esta mañana.</p></sp>
        <sp who="#gil"><speaker>GIL</speaker><p>Entonces, ¿a quién detengo yo?</p></sp>
        <sp who="#blas"><speaker>BLAS</speaker><p>A nadie. Se ve que el ladrón se ha arrepentido.</p></sp>
        <sp who="#rosa"><speaker>ROSA</speaker><p>Sube, Inés, que tengo sopa. Y la llave, desde hoy, la llevas tú.</p></sp>
        <stage>Entran todos. La llave se queda en la puerta.</stage>
      </div>
    </body>
  </text>
</TEI>
