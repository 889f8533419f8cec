// @ts-check

/** @type {typeof import("./messages-en.js").english} */
export const spanish = {
  views: {
    search: "Búsqueda", concordance: "Concordancias", forms: "Formas", collocates: "Colocaciones", dispersion: "Dispersión",
    words: "Vocabulario", documents: "Documentos", statistics: "Estadísticas", reader: "Lector",
  },
  nouns: {
    document: ["documento", "documentos"], match: ["coincidencia", "coincidencias"], word: ["palabra", "palabras"],
    form: ["forma", "formas"], occurrence: ["aparición", "apariciones"], collocate: ["colocación", "colocaciones"],
    stem: ["raíz", "raíces"], root: ["raíz", "raíces"], suffix: ["sufijo", "sufijos"], segment: ["segmento", "segmentos"],
  },
  columns: {
    rank: "N.º", document: "Documento", left: "Contexto izquierdo", match: "Nodo", right: "Contexto derecho", word: "Palabra",
    count: "Frecuencia", documents: "Documentos", language: "Idioma", forms: "Formas", stem: "Raíz", suffix: "Sufijo",
    score: "Puntuación", together: "Juntas", expected: "Esperadas", frequency: "En total", words: "Palabras", size: "Tamaño",
    format: "Formato", part: "Parte", ofText: "Del texto",
  },
  skip: "Saltar a los resultados",
  viewsLabel: "Vistas",
  loading: "Cargando…",
  close: "Cerrar",
  unknownLanguage: "Desconocido",
  line: (line) => `Línea ${line}`,
  query: {
    label: "Consulta", placeholder: "Palabra, \"frase\" o patr*", submit: "Buscar", completions: "Palabras de la colección",
    match: "Coincidencia", folded: "Con o sin tildes", exact: "Grafía exacta", stem: "Misma raíz", any: "Cualquier palabra, sin sintaxis",
  },
  pager: {
    label: "Páginas", previous: "Anterior", next: "Siguiente",
    position: (page, pages) => `Página ${page} de ${pages}`,
  },
  export: {
    label: "Exportar",
    first: (rows) => `Exportar las primeras ${rows}`,
  },
  empty: {
    title: "No hay resultados",
    query: "Pruebe con menos palabras, con un comodín como cant* o con una grafía aproximada como casa~1.",
    didYouMean: "Quizá quiso decir",
    noWords: "Esta consulta selecciona documentos, pero ninguna de sus palabras.",
    page: "La lista termina antes de esta página",
    firstPage: "Ir a la primera página",
    store: "Este almacén aún no tiene documentos. Añádalos con «ctsearch index».",
  },
  errors: {
    query: "No se entiende la consulta", request: "Se ha rechazado la petición", document: "No existe ese documento",
    documentHint: "Puede que se haya quitado del almacén.",
    busy: "El servidor no ha respondido a tiempo", busyHint: "Pruebe con una consulta más concreta o inténtelo dentro de un momento.",
    store: "No se puede leer el almacén", storeHint: "La causa está en el registro del servidor, y «ctsearch verify» encuentra lo dañado.",
    network: "No hay conexión con el servidor", networkHint: "Compruebe que «ctsearch serve» sigue en marcha.",
    other: "Algo ha fallado", retry: "Reintentar",
  },
  welcome: {
    search: "Encuentre los documentos que mejor responden a una consulta.",
    concordance: "Vea cada coincidencia de una consulta en su contexto.",
    forms: "Vea las palabras que abarca un patrón.",
    collocates: "Encuentre las palabras que suelen acompañar a una consulta.",
    dispersion: "Vea dónde caen las coincidencias en cada documento.",
  },
  help: {
    open: "Sintaxis", words: "Palabras y frases", patterns: "Patrones", operators: "Operadores",
    note: "Los patrones también valen dentro de una frase y junto a NEAR. Los operadores van en mayúsculas. Pulse / para ir a la consulta.",
    word: "Con o sin mayúsculas y tildes", exact: "Solo esta grafía", phrase: "Una palabra justo tras otra",
    stem: "Palabras de la misma raíz", suffix: "Palabras con este sufijo", prefix: "* vale por cualesquiera letras", one: "? vale por una letra",
    fuzzy: "Con una letra de diferencia como mucho", range: "Palabras de un intervalo", regexp: "Una expresión regular",
    and: "Documentos con ambas", or: "Documentos con alguna", not: "Con la primera y sin la segunda",
    near: "A cinco palabras como mucho", atLeast: "Con dos de ellas o más", path: "Documentos por su nombre",
  },
  search: {
    score: "Relevancia (BM25)",
    atLeast: (documents) => `Al menos ${documents}`,
  },
  concordance: {
    sort: "Ordenar por", then: "Después por", context: "Contexto", sample: "Muestra aleatoria", seed: "Semilla",
    textOrder: "Orden del texto", match: "El nodo", left: "Contexto izquierdo", right: "Contexto derecho", all: "Todas las líneas",
    nthLeft: (n) => `${n}.ª a la izquierda`,
    nthRight: (n) => `${n}.ª a la derecha`,
    sampled: (lines, matches) => `Muestra de ${lines} entre ${matches}`,
  },
  forms: {
    note: "Las frecuencias son las de toda la colección.", all: "Ver todas en el vocabulario",
    none: "No encaja ninguna palabra de la colección.",
  },
  collocates: {
    measure: "Medida", logdice: "logDice", mi: "Información mutua", ll: "Log-verosimilitud",
    left: "Palabras a la izquierda", right: "Palabras a la derecha", least: "Frecuencia mínima",
    none: "Ninguna palabra aparece tantas veces cerca de las coincidencias. Baje la frecuencia mínima o amplíe la ventana.",
  },
  dispersion: {
    note: "Cada franja es un documento de principio a fin. Elija una marca para leer desde ahí.",
    summary: (matches, documents) => `${matches} en ${documents}`,
    rate: (rate) => `${rate} por 10.000 palabras`,
  },
  words: {
    pattern: "Patrón", placeholder: "Todas, o cant*, *ción…", by: "Agrupar por", word: "Palabra", stem: "Raíz", suffix: "Sufijo",
    noSuffix: "(ninguno)", none: "Ninguna palabra de la colección encaja en este patrón.",
  },
  documents: { contains: "El nombre contiene", none: "Ningún documento tiene eso en su nombre." },
  reader: {
    find: "Buscar en este documento", previous: "Coincidencia anterior", next: "Coincidencia siguiente", place: "Posición en el documento",
    text: "Texto del documento", empty: "Este documento está vacío.",
    position: (match, matches) => `${match} de ${matches}`,
  },
  statistics: {
    documents: "Documentos", words: "Palabras", text: "Texto", store: "Almacén",
    ofText: (share) => `${share} del texto`,
    sizes: "En qué se van los bytes", code_bytes: "Texto codificado", vocabulary_bytes: "Vocabulario", postings_bytes: "Índice invertido", other_bytes: "El resto",
    wholeBar: "La barra entera es el texto original.",
    storedAs: (codec, model, segments) => `Código ${codec}, modelo ${model}, ${segments}.`,
    languages: "Idiomas", reading: "Leyendo todo el texto…",
    entropy: "Entropía", codeLength: "Longitud media del código", redundancy: "Redundancia", bits: "bits por símbolo",
    distinctWords: "Palabras distintas",
    zipf: "Ley de Zipf", zipfNote: "La frecuencia de una palabra cae como su rango elevado a θ.", rank: "Rango", frequency: "Frecuencia",
    heaps: "Ley de Heaps", heapsNote: "El vocabulario crece como el texto elevado a β.", read: "Palabras leídas", distinct: "Distintas",
    roots: "Raíces", tooSmall: "Hay muy poco texto para ajustar esta ley.",
  },
};
