package stem

import (
	"slices"
	"strings"
	"testing"
)

func TestLanguageCodes(t *testing.T) {
	// The positions are the values on disk.
	for value, code := range []string{"und", "es", "pt", "gl", "ca", "fr", "it", "ro", "en"} {
		lang, err := ParseLanguage(code)
		if err != nil || int(lang) != value || lang.String() != code {
			t.Errorf("ParseLanguage(%q) = %d (%v), %v", code, lang, lang, err)
		}
	}
	if _, err := ParseLanguage("de"); err == nil {
		t.Error("ParseLanguage accepts de")
	}
	if all := Languages(); len(all) != 8 || slices.Contains(all, Unknown) {
		t.Errorf("Languages() = %v", all)
	}
}

func TestStem(t *testing.T) {
	long := strings.Repeat("canta", 40) + "ban"
	for _, c := range []struct {
		lang       Language
		word, want string
	}{
		{Spanish, "CANTÁBAMOS", "cant"},
		{Spanish, "informacio\u0301n", "inform"},
		{Spanish, "can\u00adta\u00adban", "cant"},
		{Spanish, "an\u0303adir", "añad"},
		{Spanish, "copia", "copi"},
		{Spanish, long, long},
		{French, "ﬁnissaient", "fin"},
		{French, "Œuvres", "oeuvr"},
		{Romanian, "științele", "stiint"},
		{Romanian, "CÂNTAȚI", "cant"},
		{Romanian, "cântaţi", "cant"},
		{Romanian, "cântat\u0326i", "cant"},
		{English, "Running", "run"},
		{Unknown, "Häuser", "hauser"},
		{Language(200), "Casas", "casas"},
	} {
		if got := Stem(c.lang, c.word); got != c.want {
			t.Errorf("Stem(%v, %q) = %q, want %q", c.lang, c.word, got, c.want)
		}
	}
}

// TestRuleTables wants one stem within each group, and another for each group.
func TestRuleTables(t *testing.T) {
	for lang, groups := range map[Language][]string{
		Galician: {
			"cantar canto cantas cantamos cantades cantaba cantabamos cantei cantaches cantou cantaron cantaría cantásemos cantando",
			"falar falou faloulle falándolle falarse fálase",
			"coñecer coñezo coñece coñecía coñeceu coñezamos coñecido",
			"chegar chego cheguei chegue",
			"preparar prepara preparou preparación",
			"facer fago fai fixo fíxose fixeron faría feito",
			"manter mantén mantivo mantiña manteñan",
			"animal animais", "papel papeis", "azul azuis", "civil civís", "luz luces", "canción cancións",
			"francés francesa franceses", "posible posibles posíbel posíbeis posiblemente",
			"necesario necesaria necesarias", "país países", "pai pais", "cámara cámaras", "cama camas", "cántaro",
		},
		Catalan: {
			"cantar canto cantes cantem cantava cantàvem cantà cantaré cantaria cantés cantéssim cantant cantades",
			"servir serveixo serveix servien servit",
			"perdre perdo perdem perdia perdut perdré",
			"pujar puja puges pugen", "tocar toco toques", "començar comença comencen",
			"tenir tinc té tenia tingut tindré", "mantenir manté mantingut",
			"cançó cançons", "català catalana catalans catalanes", "gos gossos", "actiu activa actius actives",
			"col·legi coŀlegi col·legis", "ràpid ràpida ràpidament", "casa cases", "cosa coses",
		},
	} {
		groupOf := map[string]string{}
		for _, group := range groups {
			words := strings.Fields(group)
			stem := Stem(lang, words[0])
			if other, taken := groupOf[stem]; taken {
				t.Errorf("%v: %s and %s share the stem %q", lang, other, words[0], stem)
			}
			groupOf[stem] = words[0]
			for _, word := range words[1:] {
				if got := Stem(lang, word); got != stem {
					t.Errorf("%v: %s has the stem %q, and %s %q", lang, word, got, words[0], stem)
				}
			}
		}
	}
}

func TestSplit(t *testing.T) {
	for _, c := range []struct {
		lang         Language
		root, suffix string
	}{
		{Spanish, "cant", "aban"},
		{Spanish, "CANT", "ÁBAMOS"},
		{Spanish, "cancio\u0301n", ""},
		{Spanish, "ra\u0301pid", "amente"},
		{Spanish, "ca\xffsas", ""},
		{Spanish, "", ""},
		{French, "ﬁn", "issaient"},
		{Galician, "f", "oi"}, // The stem, ser, shares no letter with it.
		{Unknown, "cantaban", ""},
	} {
		if root, suffix := Split(c.lang, c.root+c.suffix); root != c.root || suffix != c.suffix {
			t.Errorf("Split(%v) = %q, %q, want %q, %q", c.lang, root, suffix, c.root, c.suffix)
		}
	}
}

func TestPrefixes(t *testing.T) {
	for _, c := range []struct {
		lang       Language
		stem, want string
	}{
		{Spanish, "cant", "cant"},
		{Spanish, "independent", "independencia independent"},
		{French, "cheval", "cheval chevaux"},
		{English, "happi", "happi happy"},
		{Galician, "luc", "luc luqu luz"},
		{Unknown, "haus", "haus"},
	} {
		if got := Prefixes(c.lang, c.stem); !slices.Equal(got, strings.Fields(c.want)) {
			t.Errorf("Prefixes(%v, %q) = %q, want %s", c.lang, c.stem, got, c.want)
		}
	}
}

func TestFamily(t *testing.T) {
	for _, c := range []struct {
		lang                        Language
		typed, known, finds, misses string
	}{
		{Spanish, "informacion", "", "informaciones", ""},
		{Spanish, "INFORMACION", "informacion", "informacion informaciones", ""},
		{Spanish, "comio", "comió", "comer", ""},
		{Spanish, "comio", "", "comer", ""},
		{Spanish, "cantariamos", "", "cantar", ""},
		{Spanish, "cantar", "", "cantaban", "cántaro"},
		{Spanish, "copia", "copia", "copias", "copa"},
		{Portuguese, "coracao", "", "coração corações", "cor"},
		{Portuguese, "corações", "corações", "coração", ""},
		{Portuguese, "informacoes", "", "informação informar", ""},
		{Galician, "cantaria", "", "cantou", ""},
		{Galician, "informacion", "informacion", "informacións", ""},
		{Catalan, "informacio", "", "informacions", ""},
		{Catalan, "canco", "", "cançons", ""},
		{French, "activite", "", "activités", ""},
		{Italian, "parlero", "", "parlare", ""},
		{Romanian, "stiinte", "", "știință ştiinţele", ""},
		{Romanian, "lucreaza", "", "lucrăm", ""},
		{Unknown, "Häuser", "hauser", "HAUSER", "Haus"},
	} {
		family := Family(c.lang, c.typed, strings.Fields(c.known))
		for word := range strings.FieldsSeq(c.finds) {
			if !slices.Contains(family, Stem(c.lang, word)) {
				t.Errorf("%v: %s stands for %q, and misses %s", c.lang, c.typed, family, word)
			}
		}
		for word := range strings.FieldsSeq(c.misses) {
			if slices.Contains(family, Stem(c.lang, word)) {
				t.Errorf("%v: %s stands for %q, and brings in %s", c.lang, c.typed, family, word)
			}
		}
		if len(slices.Compact(slices.Sorted(slices.Values(family)))) != len(family) {
			t.Errorf("%v: %s stands for %q, with a stem twice", c.lang, c.typed, family)
		}
	}
}
