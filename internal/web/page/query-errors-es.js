// @ts-check
// The parser reports in English. A browser test holds these against its real messages.

/** @type {[cause: RegExp, translation: string][]} */
const translations = [
  [/^the query has no words$/, "La consulta no tiene palabras. Escriba al menos una."],
  [/^this regular expression is never closed$/, "Esta expresión regular no se cierra. Termínela con / antes de cualquier espacio o comilla."],
  [/^this (.) is never closed$/, "Este signo $1 no se cierra. Añada el de cierre tras la última palabra."],
  [/^this (.) closes nothing$/, "Este signo $1 no cierra nada. Quítelo o añada el de apertura."],
  [/^(\S+) has nothing before it$/, "$1 no tiene nada delante. Añada una palabra, o póngalo entre comillas para buscarlo."],
  [/^(\S+) has nothing after it$/, "$1 no tiene nada detrás. Añada una palabra, o póngalo entre comillas para buscarlo."],
  [/^(\S+) has no word after it$/, "A $1 le falta la palabra. Escríbala justo tras los dos puntos, sin espacio."],
  [/^path: has no glob after it$/, "A path: le falta el patrón. Escriba path:*.txt, o path:\"mis notas/*\" si el nombre tiene espacios."],
  [/ cannot be combined with /, "Estos dos operadores no se pueden aplicar a la misma palabra. Deje solo uno."],
  [/^~ needs an edit distance from 1 to (\d+)$/, "~ necesita una distancia de 1 a $1. Escriba casa~1 o casa~2."],
  [/^a phrase takes no ~$/, "Una frase no admite ~. Escriba a NEAR/5 b para palabras cercanas, o \"a b~1\" para una mal escrita."],
  [/^NEAR needs a distance/, "NEAR necesita una distancia de 1 o más. Escriba NEAR/5 para cinco palabras como mucho."],
  [/^NEAR reaches at most (\d+) words$/, "NEAR alcanza $1 palabras como mucho. Use AND para todo el documento."],
  [/^a side of NEAR cannot be negated$/, "No se puede negar un lado de NEAR. Escriba a NOT (a NEAR/5 b)."],
  [/^a side of NEAR must be/, "Cada lado de NEAR ha de ser una palabra, una frase, un OR de ellas u otro NEAR."],
  [/^ATLEAST needs|^the operands of ATLEAST/, "ATLEAST lleva un número y sus operandos entre paréntesis, separados por espacios: ATLEAST/2(a b c)."],
  [/^(\S+) can never match, as its operands number (\d+)$/, "$1 no puede cumplirse, porque sus operandos son $2. Baje el número o añada operandos."],
  [/^this range runs backwards$/, "Este intervalo va al revés. Intercambie sus extremos."],
  [/^this range is not closed|^an end of a range/, "Un intervalo lleva una palabra o * en cada extremo: [lado TO lodo]."],
  [/^text follows the closing \//, "Hay texto tras la / que cierra la expresión regular. Quítelo: las mayúsculas nunca cuentan."],
  [/ in the regular expression: (.*)$/, "La expresión regular tiene un error en $1. Ponga \\ delante de un signo para buscarlo tal cual."],
  [/^the regular expression is larger/, "La expresión regular es demasiado grande. Acórtela, o use repeticiones e intervalos menores."],
  [/^the query (has more|nests more|is longer) than/, "La consulta es demasiado larga o compleja. Divídala en varias."],
  [/^the store has no field (.*)$/, "No existe el campo $1."],
  [/^(.+) has no value after it$/, "A $1 le falta el valor. Para los documentos sin ese campo, escriba NOT campo:*."],
  [/^(\S+) takes one value, and /, "$1 lleva un solo valor. Escriba año=1884 o año:[1880 TO 1899], y ponga entre comillas un valor con signos."],
  [/^a field's colon takes /, "Tras los dos puntos de un campo van palabras, una frase, un patrón o un intervalo. Para un valor exacto, escriba campo=\"el valor\"."],
  [/^this is not a range$/, "Esto no es un intervalo. Escriba año:[1880 TO 1899], con un valor o * en cada extremo."],
  [/^a filter tests fields, and (.*) is not/, "Un filtro pregunta por campos, y $1 no lo hace. Escriba campo:palabra o campo=valor, con comillas si el valor tiene espacios."],
  [/^expected one word or one pattern$/, "Se esperaba una sola palabra o un patrón. Pruebe con cant*, casa~1 o stem:cantar."],
];

/** Returns the cause and its cure in Spanish, if they are known. @param {string} cause */
export function inSpanish(cause, cure = "") {
  const known = /^its fields are (.*)$/s.exec(cure)?.[1].replace(/, and (\d+) more$/, " y $1 más");
  for (const [pattern, translation] of translations) {
    const found = pattern.exec(cause);
    if (found) return translation.replace(/\$(\d)/g, (_, group) => found[Number(group)]) + (known ? ` Los campos son: ${known}.` : "");
  }
  return undefined;
}
