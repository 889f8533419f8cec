package stem

import (
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
)

var sampleTexts = map[Language][]string{
	Spanish: {
		"Los niños salieron de la escuela y fueron a jugar con el perro del vecino.",
		"él comió", "las informaciones", "la información", "canción", "gatos negros", "casa",
	},
	Portuguese: {
		"As crianças saíram da escola e foram brincar com o cão do vizinho.",
		"Elle não sabia que a pharmacia estava fechada havia muitos annos.", "corações", "disse-lhe",
	},
	Galician: {"Os nenos saíron da escola e foron xogar co can do veciño.", "unha mañá de choiva"},
	Catalan:  {"Els nens van sortir de l'escola i van anar a jugar amb el gos del veí.", "el col·legi"},
	French:   {"Les enfants sont sortis de l'école et sont allés jouer avec le chien du voisin.", "l'homme"},
	Italian:  {"I bambini sono usciti dalla scuola e sono andati a giocare con il cane del vicino.", "la città è bella"},
	Romanian: {
		"Copiii au ieșit de la școală și s-au dus să se joace cu câinele vecinului.",
		"Copiii au iesit de la scoala si s-au dus sa se joace cu cainele vecinului.", "despre ştiinţă",
	},
	English: {"The children left the school and went to play with the dog next door.", "hello world"},
	Unknown: {
		"Die Kinder kamen aus der Schule und spielten mit dem Hund des Nachbarn.",
		"De kinderen kwamen uit school en gingen met de hond van de buren spelen.",
		"Dzieci wyszły ze szkoły i poszły bawić się z psem sąsiada.",
		"A gyerekek kijöttek az iskolából, és elmentek játszani a szomszéd kutyájával.",
		"Pueri e schola exierunt et cum cane vicini in horto ludere coeperunt.",
		"Watoto walitoka shuleni wakaenda kucheza na mbwa wa jirani yao mzee.",
		"Дети вышли из школы и пошли играть с соседской собакой.",
		"孩子们放学后去和邻居的狗玩。", "12 345 6789", "", " \n", "\xff\xfe\x00",
	},
}

func TestDetect(t *testing.T) {
	for want, texts := range sampleTexts {
		for _, text := range texts {
			for _, variant := range []string{text, strings.ToUpper(text), norm.NFD.String(text)} {
				if got := Detect([]byte(variant)); got != want {
					t.Errorf("Detect(%q) = %v, want %v", variant, got, want)
				}
			}
		}
	}
}

func TestDetectGoesByTheBulkOfALongText(t *testing.T) {
	foreign := strings.Repeat(sampleTexts[English][0]+"\n", 100)
	for _, want := range []Language{Galician, Romanian, Unknown} {
		part := strings.Repeat(sampleTexts[want][0]+"\n", 400)
		if got := Detect([]byte(foreign + part + foreign + part + foreign)); got != want {
			t.Errorf("Detect = %v, want %v", got, want)
		}
	}
}

func TestDetectDoesNotAllocate(t *testing.T) {
	text := []byte(strings.Repeat(sampleTexts[Romanian][0], 20))
	if allocations := testing.AllocsPerRun(10, func() { Detect(text) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestProfilesFitTheClueTable(t *testing.T) {
	if len(profiles) > 4*len(points{}) {
		t.Fatalf("%d profiles have no room for their points", len(profiles))
	}
	for _, p := range profiles {
		for word := range strings.FieldsSeq(p.commonest + " " + p.common + " " + p.occasional) {
			if _, letters := spell(word); letters > longestClueWord {
				t.Errorf("%v: %s is too long to be looked up", p.lang, word)
			}
		}
	}
}

func BenchmarkDetect(b *testing.B) {
	text := []byte(strings.Repeat(sampleTexts[Spanish][0]+" ", 17))
	for b.Loop() {
		Detect(text)
	}
}
