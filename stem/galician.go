package stem

import (
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/tokenize"
)

var galician = grammar{
	removeEnclitics: removeGalicianEnclitics,
	irregulars:      galicianIrregulars,
	compounds: []compound{
		{"abs con de entre man ob re sos", "ter"},
		{"com contra de descom dis ex im o pro re su tras", "poñer"},
		{"des re satis", "facer"},
		{"con inter pro", "vir"},
		{"pre", "ver"},
		{"contra pre", "dicir"},
		{"a con dis ex", "traer"},
	},
	steps: [][]rule{galicianNumber, galicianDegree, galicianInflection, galicianResidue, galicianSpelling},
}

// galicianNumber makes plurals singular. It takes the -s of verbs as well, so
// the later steps list their endings without it: -mo for -mos, -de for -des.
var galicianNumber = []rule{
	{suffixes: "s", shortestRoot: 2, exceptions: "mes gas país tres dous deus pois despois máis mais menos ademais"},
	{suffixes: "ais", shortestRoot: 2, replacement: "al", exceptions: "ademais demais xamais"},
	{suffixes: "eis", shortestRoot: 2, replacement: "el"},
	{suffixes: "ois", shortestRoot: 2, replacement: "ol", exceptions: "despois herois"},
	{suffixes: "uis", shortestRoot: 2, replacement: "ul"},
	{suffixes: "ís", shortestRoot: 3, replacement: "il", exceptions: "marroquís iraquís iranís israelís parís xabarís"},
	// These are singular: francés, autobús.
	{suffixes: "és", replacement: "és", exceptions: "cafés comités bebés chalés"},
	{suffixes: "ús", replacement: "ús", exceptions: "menús tabús perús"},
}

// galicianDegree takes adverbs, superlatives and diminutives back to the plain word.
var galicianDegree = []rule{
	{suffixes: "mente", shortestRoot: 4, exceptions: "alimente argumente complemente documente experimente incremente"},
	{suffixes: "ísimo ísima", shortestRoot: 3, replacement: "o"},
	{suffixes: "bilísimo bilísima", shortestRoot: 2, replacement: "ble"},
	{suffixes: "ciño ciña", shortestRoot: 4},
	{suffixes: "iño iña", shortestRoot: 4, replacement: "o", exceptions: "sobriño sobriña padriño madriña sardiña"},
}

// galicianInflection removes gender, conjugation and the commonest derivations.
var galicianInflection = []rule{
	{suffixes: "a e o á é ó an en", shortestRoot: 2},
	{suffixes: "án", shortestRoot: 3, stressed: true},

	// Infinitive, gerund and participle.
	{suffixes: "ar er ir ír ando endo indo índo ado ada ido ida ído ída", shortestRoot: 2, stressed: true},
	{suffixes: "armo ermo irmo írmo arde erde irde írde are ere ire íre aren eren iren íren", shortestRoot: 3, stressed: true},
	// The infinitive loses its r before the pronouns -lo and -la.
	{suffixes: "alo ala ilo ila", shortestRoot: 4, stressed: true, exceptions: "tranquilo tranquila sinala instala"},
	// Present and imperative.
	{suffixes: "amo emo imo ímo ade ede ide íde", shortestRoot: 2, stressed: true},
	// Imperfect.
	{suffixes: "aba aban abamo abade ábamo ábade ía ían iamo iade íamo íade", shortestRoot: 2, stressed: true,
		exceptions: "acaba acaban"},
	// Preterite.
	{suffixes: "ei ou eu iu ache eche iche íche aron eron iron íron", shortestRoot: 2, stressed: true},
	{suffixes: "ín aste este iste íste", shortestRoot: 3, stressed: true,
		exceptions: "asiste consiste insiste persiste resiste conteste manifeste proteste"},
	// Pluperfect and imperfect subjunctive.
	{suffixes: "ara era ira íra aran eran iran íran aramo eramo iramo arade erade irade " +
		"ase ese ise íse asen esen isen ísen ásemo ésemo ísemo ásede ésede ísede", shortestRoot: 3, stressed: true,
		exceptions: "interese interesen francese inglese portuguese precise precisen"},
	// Future and conditional.
	{suffixes: "arei erei irei ará erá irá aremo eremo iremo arede erede irede arán erán irán " +
		"aría ería iría arían erían irían ariamo eriamo iriamo ariade eriade iriade", shortestRoot: 2, stressed: true},

	// Nouns and adjectives whose endings look like the above.
	{suffixes: "eira eiro", shortestRoot: 2, replacement: "eir"},
	{suffixes: "dade", shortestRoot: 2, replacement: "dad"},
	{suffixes: "bel ble", shortestRoot: 2, replacement: "bl"},
	// Actions and agents.
	{suffixes: "ación amento emento imento ador adora edor edora idor idora", shortestRoot: 4},
}

// galicianResidue removes the end of a root that another form of the word lost
// as an ending, so that preparar meets prepara, and cambiar meets cambiamos.
var galicianResidue = []rule{
	{suffixes: "ar er ir ad ed id am em im an en in e i í", shortestRoot: 3, stressed: true},
	{suffixes: "eir", shortestRoot: 2, replacement: "eir"},
}

// galicianSpelling undoes the changes that keep a consonant's sound before e and i.
var galicianSpelling = []rule{
	{suffixes: "qu z", replacement: "c"},
	{suffixes: "gu gü", replacement: "g"},
}

// Endings that the irregular verbs share.
const (
	galicianStrongPast  = "en eches emos estes eron era eras eramos erades eran ese eses ésemos ésedes esen"
	galicianFuture      = "ei ás á emos edes án ía ías iamos iades ían"
	galicianSubjunctive = "a as amos ades an"
	galicianImperfect   = "ía ías iamos iades ían"
)

// galicianIrregulars leaves out forms that are more often another word (estado,
// vía). Those that ser and ir share go to ser.
var galicianIrregulars = []paradigm{
	{"ser", "", "son es é somos sodes era eras eramos erades eran sendo sido sermos seren"},
	{"ser", "f", "un uches oi omos ostes oron ora oras oramos orades oran ose oses ósemos ósedes osen or oren"},
	{"ser", "sex", galicianSubjunctive},
	{"ser", "ser", galicianFuture},
	{"estar", "estiv", "o " + galicianStrongPast},
	{"estar", "este", galicianSubjunctive},
	{"ter", "t", "eño es és en én emos edes endes eñen endo ido ida idos idas ermos eren elo ela elos elas"},
	{"ter", "tiñ", galicianSubjunctive},
	{"ter", "teñ", galicianSubjunctive},
	{"ter", "tiv", "o " + galicianStrongPast},
	{"ter", "ter", galicianFuture},
	{"haber", "h", "ei as a ai an"},
	{"haber", "hax", galicianSubjunctive},
	{"haber", "houb", "o " + galicianStrongPast},
	{"ir", "", "vou vas vai imos ides van indo ido irmos iren " + galicianImperfect},
	{"ir", "vai", galicianSubjunctive},
	{"ir", "ir", galicianFuture},
	{"facer", "f", "ago as ai an eito eita eitos eitas acelo acela acelos acelas"},
	{"facer", "fag", galicianSubjunctive},
	{"facer", "fix", "o " + galicianStrongPast},
	{"facer", "far", galicianFuture},
	{"dicir", "d", "igo is i in ito ita itos itas icilo"},
	{"dicir", "dig", galicianSubjunctive},
	{"dicir", "dix", "o " + galicianStrongPast},
	{"dicir", "dir", galicianFuture},
	{"poder", "poid", galicianSubjunctive},
	{"poder", "puid", "o " + galicianStrongPast},
	{"poñer", "p", "ós on ón omos ondes ór ondo osto osta ostos ostas"},
	{"poñer", "puñ", galicianSubjunctive},
	{"poñer", "pux", "o " + galicianStrongPast},
	{"poñer", "por", galicianFuture},
	{"querer", "queir", galicianSubjunctive},
	{"querer", "quix", "o " + galicianStrongPast},
	{"querer", "quer", "o e es en er ía ían emos edes endo ido ida idos idas"},
	{"saber", "", "sei"},
	{"saber", "saib", galicianSubjunctive},
	{"saber", "soub", "o " + galicianStrongPast},
	{"caber", "caib", "o " + galicianSubjunctive},
	{"caber", "coub", "o " + galicianStrongPast},
	{"traer", "trai", "o " + galicianSubjunctive},
	{"traer", "troux", "o " + galicianStrongPast},
	{"vir", "v", "eño és én indes eñen indo iñamos iña iñan eu"},
	{"vir", "veñ", galicianSubjunctive},
	{"vir", "viñ", galicianStrongPast},
	{"vir", "vir", galicianFuture},
	{"ver", "v", "exo es e é emos edes en endo isto istos in iches iu imos iron ira iran ise isen ían elo ermos eren"},
	{"ver", "vex", galicianSubjunctive},
	{"ver", "ver", "ei ás á emos edes ía ías iamos iades ían"},
	{"dar", "d", "ou ás á amos ades an ando ado ada ados adas aba abas aban ei eches eu emos eron " +
		"era eran ese esen ea eas ean armos aren"},
	{"dar", "dar", galicianFuture},
	{"ler", "l", "eo es e emos edes en endo ido ida idos idas ía ían in eu eron era ese ea ean"},
	{"crer", "cr", "es e emos edes en endo ido ida ía ían in eu eron era ese"},
	{"rir", "r", "is i imos ides in indo ido iu iron ira ise"},
	{"caer", "cai", "o " + galicianSubjunctive},
	{"saír", "sai", "o " + galicianSubjunctive},
	{"oír", "o", "io es e ímos ídes en índo ído ída ía ían ín íu íron ia ian"},
	{"ouvir", "ouz", "o " + galicianSubjunctive},

	// Roots that change their vowel.
	{"seguir", "sig", "o ues " + galicianSubjunctive},
	{"conseguir", "consig", galicianSubjunctive},
	{"servir", "sirv", "o " + galicianSubjunctive},
	{"sentir", "sint", "o " + galicianSubjunctive},
	{"mentir", "mint", "o " + galicianSubjunctive},
	{"pedir", "pid", "o e es en " + galicianSubjunctive},
	{"medir", "mid", "o e es en " + galicianSubjunctive},
	{"impedir", "impid", "o e es en " + galicianSubjunctive},
	{"repetir", "repit", "o e es en " + galicianSubjunctive},
	{"preferir", "prefir", "o e es en " + galicianSubjunctive},
	{"referir", "refir", "o e es en " + galicianSubjunctive},
	{"advertir", "advirt", "o e es en " + galicianSubjunctive},
	{"elixir", "eleit", "o a os as"},
	{"subir", "sob", "e es en"},
	{"fuxir", "fox", "e es en"},
	{"durmir", "dorm", "e es en"},
	{"cubrir", "cob", "erto erta ertos ertas"},
	{"acudir", "acod", "e es en"},

	// Strong participles.
	{"abrir", "abert", "o a os as"},
	{"descubrir", "descob", "re res ren erto erta ertos ertas"},
	{"escribir", "escrit", "o a os as"},
	{"morrer", "mort", "o a os as"},
	{"resolver", "resolt", "o a os as"},
	{"volver", "volt", "o os"},

	// Irregular gender.
	{"bo", "bo", "a as s"},
	{"mao", "m", "á ás"},
}

// galicianPronouns are the pronouns that attach to a verb, longest first.
var galicianPronouns = [...]string{
	"selles", "selle", "llelo", "llela", "lles", "llos", "llas", "seme",
	"lle", "llo", "lla", "nos", "vos", "che", "se", "me", "te",
}

// galicianHostEndings end verbs and hardly any noun before a pronoun's letters.
var galicianHostEndings = [...]string{"ándo", "éndo", "índo", "áron", "éron", "íron", "ába", "ában", "ou", "eu", "iu", "íu"}

func removeGalicianEnclitics(word string) string {
	for _, pronoun := range galicianPronouns {
		host, ok := strings.CutSuffix(word, pronoun)
		if !ok || !isGalicianHost(host, pronoun) {
			continue
		}
		// The accent was there only because the pronoun made the word longer.
		if strings.HasSuffix(host, "ía") || strings.HasSuffix(host, "ían") || utf8.RuneCountInString(host) == 2 {
			return host
		}
		return tokenize.Fold(host)
	}
	return word
}

func isGalicianHost(host, pronoun string) bool {
	if listed("análise síntese hipótese parálise énfase paréntese", host+pronoun) {
		return false
	}
	letters := utf8.RuneCountInString(host)
	for _, ending := range galicianHostEndings {
		if letters >= 3 && strings.HasSuffix(host, ending) {
			return true
		}
	}
	switch pronoun {
	case "se", "lle", "lles", "selle", "selles":
		return strings.ContainsAny(host, stressedVowels) || isInfinitive(host)
	case "te", "me", "nos", "vos": // These end nouns too: aparte, uniforme, gobernos.
		return letters >= 5 && isInfinitive(host) && !strings.HasSuffix(host, "er") &&
			!listed("comparte reparte descarte confirme", host+pronoun)
	}
	return letters >= 3 && isInfinitive(host)
}

func isInfinitive(word string) bool {
	return strings.HasSuffix(word, "ar") || strings.HasSuffix(word, "er") || strings.HasSuffix(word, "ir")
}
