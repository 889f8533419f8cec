package stem

// Catalan pronouns attach with a hyphen or an apostrophe, so they are words of
// their own and the grammar needs no step for them.
var catalan = grammar{
	irregulars: catalanIrregulars,
	compounds: []compound{
		{"abs con de entre man ob per re sos", "tenir"},
		{"con esde inter pre pro", "venir"},
		{"a com em sor", "prendre"},
		{"des re satis", "fer"},
		{"pre", "veure"},
		{"contra pre", "dir"},
		{"con sobre", "viure"},
		{"des re", "conèixer"},
		{"des re", "aparèixer"},
		{"d in pre sub tran", "escriure"},
	},
	steps: [][]rule{catalanNumber, catalanDegree, catalanInflection, catalanResidue, catalanSpelling},
}

// catalanNumber removes a final -s, so the later steps list their endings
// without it. Feminine plurals are left with -e: cases, cantades.
var catalanNumber = []rule{
	{suffixes: "s", shortestRoot: 3, exceptions: "tres sense fins doncs temps curs"},
	// These are singular, or the imperfect subjunctive.
	{suffixes: "às", replacement: "às", exceptions: "sofàs"},
	{suffixes: "ràs", shortestRoot: 3, replacement: "rà"},
	{suffixes: "ès", replacement: "ès", exceptions: "cafès comitès"},
	{suffixes: "és", replacement: "és"},
	{suffixes: "ís", replacement: "ís"},
	{suffixes: "ós", replacement: "ós"},
	{suffixes: "ús", replacement: "ús"},
}

// catalanDegree takes adverbs, superlatives and diminutives back to the plain word.
var catalanDegree = []rule{
	{suffixes: "ament", shortestRoot: 3, replacement: "a"},
	{suffixes: "ment", shortestRoot: 4, exceptions: "argument document instrument monument"},
	{suffixes: "íssim íssima íssime", shortestRoot: 3},
	{suffixes: "et eta ete", shortestRoot: 4,
		exceptions: "complet completa complete concret concreta concrete interpreta secret secreta secrete planeta planete"},
}

// catalanInflection removes gender, conjugation and the commonest derivations.
var catalanInflection = []rule{
	{suffixes: "a e i o à í ï en", shortestRoot: 2},

	// Infinitive, gerund and participle.
	{suffixes: "ar ir ant int at ada ade it ida ide ït ïda ïde", shortestRoot: 2, stressed: true},
	{suffixes: "er", shortestRoot: 3},
	{suffixes: "re ent ut uda ude", shortestRoot: 3, stressed: true},
	// Present, with the inchoative verbs and the subjunctive.
	{suffixes: "em eu im iu ïm ïu", shortestRoot: 2, stressed: true},
	{suffixes: "in ïn", shortestRoot: 3},
	{suffixes: "eixo eixe eix eixen eixi eixin eixa esc isc", shortestRoot: 3, stressed: true},
	// Imperfect.
	{suffixes: "ava ave àvem àveu aven ia ie íem íeu ien ïa ïe ïen", shortestRoot: 2, stressed: true},
	// Preterite.
	{suffixes: "é are ere ire àrem érem írem àreu éreu íreu aren eren iren ïren", shortestRoot: 3, stressed: true},
	// Imperfect subjunctive, with its Valencian and Balearic forms.
	{suffixes: "és essi éssim éssiu essin ís issi íssiu issin ïssi ïssin " +
		"ara era ira assi àssim àssiu assin éssem ésseu essen", shortestRoot: 3, stressed: true,
		exceptions: "interés congrés procés progrés precís permís"},
	// Future and conditional.
	{suffixes: "aré arà arem areu aran aria arie aríem aríeu arien " +
		"iré irà irem ireu iran iria irie iríem iríeu irien", shortestRoot: 2, stressed: true},
	{suffixes: "ré rà rem reu ran ria rie ríem ríeu rien eré erà erem ereu eran eria erie eríem eríeu erien",
		shortestRoot: 3, stressed: true},

	// A stressed final vowel hides an n: cançó, cançons.
	{suffixes: "ó on", shortestRoot: 2},
	{suffixes: "ú", shortestRoot: 2, replacement: "un"},
	// A final u stands for v: actiu, activa.
	{suffixes: "tiu tiva tive", shortestRoot: 2, replacement: "tiv", exceptions: "sentiu partiu sortiu"},
	{suffixes: "siu siva sive", shortestRoot: 2, replacement: "siv"},
	// Actions, agents, qualities and followers.
	{suffixes: "ació acion ador adora adore edor edora edore idor idora idore " +
		"able ible abilitat ibilitat ància àncie ança ance ència èncie", shortestRoot: 3},
	{suffixes: "itat isme ista iste ós osa ose oso", shortestRoot: 4},
}

// catalanResidue removes the end of a root that another form of the word lost
// as an ending, so that preparar meets prepara, and catalana meets català.
var catalanResidue = []rule{
	{suffixes: "ar er ir at it an en in on ion ant ent e i", shortestRoot: 3, stressed: true},
	{suffixes: "r", shortestRoot: 4},
}

// catalanSpelling undoes the changes that keep a consonant's sound before a vowel.
var catalanSpelling = []rule{
	{suffixes: "qu qü", replacement: "c"},
	{suffixes: "gu gü j", replacement: "g"},
	{suffixes: "ss", replacement: "s"},
}

// Endings that the irregular verbs share.
const (
	// catalanVelar follows the root of verbs like beure: begué, begui, begut.
	catalanVelar     = "uí ueres ué uérem uéreu ueren ués uessis uéssim uéssiu uessin uera ui uis uem ueu uin ut uda uts udes"
	catalanFuture    = "é às à em eu an ia ies íem íeu ien"
	catalanImperfect = "ia ies íem íeu ien"
	catalanWeak      = "em eu ent " + catalanImperfect
	catalanStrongEia = "eia eies èiem èieu eien"
)

// catalanIrregulars leaves out forms that are more often another word (estat, cap).
var catalanIrregulars = []paradigm{
	{"ser", "", "ésser sóc soc ets és som sou són era eres érem éreu eren essent sent fou foren fos fossis fóssim fossin"},
	{"ser", "sig", catalanVelar},
	{"ser", "ser", catalanFuture},
	{"estar", "estig", catalanVelar},
	{"estar", "", "estic estan"},
	{"haver", "h", "e as a em eu an agi agis àgim àgiu agin"},
	{"haver", "hag", catalanVelar},
	{"haver", "haur", catalanFuture},
	{"anar", "va", "ig s m u n gi gis gin ren"},
	{"anar", "", "va"},
	{"fer", "f", "aig as a em eu an ent et eta ets etes éu es eren essin aci acis acin " + catalanStrongEia},
	{"fer", "far", catalanFuture},
	{"dir", "d", "ic ius iu iem ieu iuen ient it ita its ites " + catalanStrongEia},
	{"dir", "dig", catalanVelar},
	{"dir", "dir", catalanFuture},
	{"tenir", "t", "inc é"},
	{"tenir", "ting", catalanVelar},
	{"tenir", "tindr", catalanFuture},
	{"venir", "v", "inc e é"},
	{"venir", "ving", catalanVelar},
	{"venir", "vindr", catalanFuture},
	{"poder", "p", "uc ot ots ugui uguis uguem ugueu uguin"},
	{"poder", "pog", catalanVelar},
	{"voler", "v", "ull ulgui ulguis ulguem ulgueu ulguin"},
	{"voler", "volg", catalanVelar},
	{"voler", "voldr", catalanFuture},
	{"valer", "valg", catalanVelar},
	{"valer", "valdr", catalanFuture},
	{"saber", "s", "é ap aps àpiga àpigues àpiguen apiguem apigueu"},
	{"veure", "v", "eig eus eu eiem eieu euen eient ist ists egi egis egem egin eié eiés " + catalanStrongEia},
	{"creure", "cr", "ec eiem eieu eient " + catalanStrongEia},
	{"creure", "creg", catalanVelar},
	{"caure", "", "caic caiem caieu caient queia queien"},
	{"caure", "caig", catalanVelar},
	{"treure", "tr", "ec aiem aieu aient et eta ets etes " + catalanStrongEia},
	{"treure", "trag", catalanVelar},
	{"beure", "beg", catalanVelar},
	{"beure", "bev", catalanWeak},
	{"deure", "deg", catalanVelar},
	{"deure", "dev", catalanWeak},
	{"moure", "mog", catalanVelar},
	{"moure", "mov", catalanWeak},
	{"viure", "visq", catalanVelar},
	{"viure", "viv", "im iu int " + catalanImperfect},
	{"viure", "vi", "sc scut scuda u us"},
	{"escriure", "escri", "c t ta ts tes u us vim viu vint via vien gué gui guin"},
	{"prendre", "pr", "enc en ens enen es ès esa esos eses"},
	{"prendre", "pren", catalanWeak},
	{"prendre", "preng", catalanVelar},
	{"entendre", "ent", "enc én ens enen ès esa esos eses"},
	{"entendre", "enten", catalanWeak},
	{"entendre", "enteng", catalanVelar},
	{"conèixer", "cone", "c ix ixo ixes ixen ixem ixeu ixent ixia ixien"},
	{"conèixer", "coneg", catalanVelar},
	{"aparèixer", "apare", "c ix ixes ixen ixem ixeu ixent ixia ixien"},
	{"aparèixer", "apareg", catalanVelar},
	{"néixer", "nas", "cut cuda cuts cudes qué queren"},
	{"córrer", "correg", catalanVelar},
	{"sortir", "surt", "o s en i is in"},
	{"sortir", "", "surt"},
	{"obrir", "obert", "a s es"},
	{"obrir", "", "obert"},
}
