package rejoin

import (
	"regexp"
	"strings"
	"sync"

	"github.com/ctsearch/ctsearch/stem"
)

// hyphenated lists, for each language, the pairs of folded words that take a
// hyphen and are seldom the syllables of one word. They decide where the text
// gives no evidence. Spanish and Italian write their pronouns without one.
var hyphenated = map[stem.Language][]string{
	stem.Portuguese: {
		`.+-lhes .*([^aeo]|[^t]a|[^cm]o|[^s]e|sse)-lhe`, // but deta-lhe, esco-lhe, aconse-lhe
		`.{2,}(ou|eu|iu|am|em|ava|ia|ar|er|ir|ndo|ara|era|ira|sse|ei)-(se|me) .{2,}(ou|eu|iu|am|ava|ndo|sse)-(te|nos|vos|[oa]s?)`,
		`(guarda|vice|recem|bem|meia|meio|segunda|terca|quarta|quinta|sexta)-.{4,}`,
	},
	stem.Galician: {`(tod[oa]s|amb[oa]s)-l[oa]s`},
	stem.Catalan: {
		`.{2,}(ar|er|ir|re|nt|eu|em)-(hi|ho|li|los|les|nos|vos) .{2,}(ar|er|ir|ant|ent|int)-(se|me|lo|la|ne)`,
		`(vint|trenta|quaranta|cinquanta|seixanta|setanta|vuitanta|noranta)-(i|un|una|dos|dues|tres|quatre|cinc|sis|set|vuit|nou)`,
		`(dos|tres|quatre|cinc|sis|set|vuit|nou)-(cents|centes) (nord|sud)-(est|oest|americ.*)`,
	},
	stem.French: {
		`.+-(je|il|ils|elle|elles|nous|vous|moi|lui|meme|memes|etre|t|y) .*[td]-on .*[sx]-tu .*(ez|ons)-(le|la|les|leur|en) .{3,}-toi`,
		`(est|etait|sont|serait|fut)-ce (celui|celle|celles|ceux|jusque)-(ci|la) (au|la|ci|par)-(dessus|dessous|dedans|dehors|bas|haut|dela|devant)`,
		`(grand|grands|demi|vice|saint|sainte|arriere|apres|avant|sous|beau|belle|tres)-.{4,} quelques-(uns|unes)`,
		`(dix|vingt|trente|quarante|cinquante|soixante|quatre)-(deux|trois|quatre|cinq|six|sept|huit|neuf|dix|vingts?)`,
	},
	stem.Romanian: {
		`(intr|dintr|printr)-(o|un|una|unul|insul|insa|adevar|acolo) [smnvl]-(a|am|ai|au|ar|as|ati) (si|mi|ti|le|ne|te|i)-(am|au|ar|ati)`,
		`.*ndu-(se|si|mi|ti|ma|te|ne|va|le|i|l) .+-l .+[tds]-o`,
	},
	stem.English: {
		`(well|self|half|ill)-.{4,} (twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety)-.+`,
	},
}

var grammars = sync.OnceValue(func() map[stem.Language]*regexp.Regexp {
	compiled := make(map[stem.Language]*regexp.Regexp)
	for language, lines := range hyphenated {
		compiled[language] = regexp.MustCompile("^(?:" + strings.Join(strings.Fields(strings.Join(lines, " ")), "|") + ")$")
	}
	return compiled
})

func takesHyphen(language stem.Language, pair string) bool {
	grammar := grammars()[language]
	return grammar != nil && grammar.MatchString(pair)
}
