package web

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

// token is one of a play, which has no punctuation, so that words can be counted by their places.
type token struct {
	word, pos, lemma, sex string
	speech                int
}

type play struct {
	id     string
	year   int
	tokens []token
}

var lexicon = []token{
	{word: "el", pos: "DET", lemma: "el"}, {word: "Él", pos: "PRON", lemma: "él"}, {word: "canto", pos: "VERB", lemma: "cantar"},
	{word: "canto", pos: "NOUN", lemma: "canto"}, {word: "cantó", pos: "VERB", lemma: "cantar"}, {word: "mar", pos: "NOUN", lemma: "mar"},
	{word: "cantaba", pos: "VERB", lemma: "cantar"}, {word: "OR", pos: "X", lemma: `"o" r`}, {word: "año", pos: "NOUN", lemma: "año|anno"},
}

var fold = strings.NewReplacer("É", "e", "ó", "o", "OR", "or").Replace

const treebank = `# sent_id = s%d
1	Él	él	PRON	_	_	2	nsubj	_	_
2	cantó	cantar	VERB	_	_	0	root	_	_
3-4	del	_	_	_	_	_	_	_	_
3	de	de	ADP	_	_	5	case	_	_
4	el	el	DET	_	_	5	det	_	_
5	%s	%[2]s	NOUN	_	_	2	obl	_	SpaceAfter=No
6	,	,	PUNCT	_	_	7	punct	_	_
7-9	dámelo	_	_	_	_	_	_	_	SpaceAfter=No
7	da	dar	VERB	_	_	2	conj	_	_
8	me	yo	PRON	_	_	7	obj	_	_
9	lo	él	PRON	_	_	7	obj	_	_
10	.	.	PUNCT	_	_	2	punct	_	_

# sent_id = q%[1]d
1	¿	¿	PUNCT	_	_	2	punct	_	SpaceAfter=No
2	Canta	cantar	VERB	_	_	0	root	_	_
3	el	el	DET	_	_	4	det	_	_
4	mar	mar	NOUN	_	_	2	nsubj	_	SpaceAfter=No
5	?	?	PUNCT	_	_	2	punct	_	_

`

// studySite serves plays with speeches, a treebank and plain text. Only the plays have a year.
func studySite(t *testing.T) (*site, []play) {
	random, files := rand.New(rand.NewSource(1)), map[string]string{
		"plain.txt":   "¿El mar? Él canto, OR col·lecció; col.lecció. El Sr. Mar cantó del año.\n\nCantaba el mar.",
		"tree.conllu": fmt.Sprintf(treebank, 1, "mar") + fmt.Sprintf(treebank, 2, "año") + fmt.Sprintf(treebank, 3, "mar"),
	}
	var plays []play
	for number, year := range []int{1884, 999, 1889, 1901} {
		p := play{id: fmt.Sprint("p", number), year: year}
		text := fmt.Sprintf("<doc id=%q year=\"%d\">\n", p.id, year)
		for speech := range 5 + 9*number {
			sex := []string{"F", "M", "M", ""}[random.Intn(4)]
			text += strings.Replace(fmt.Sprintf("<sp sex=%q>\n", sex), ` sex=""`, "", 1)
			for range 1 + random.Intn(12) {
				w := lexicon[random.Intn(len(lexicon))]
				w.sex, w.speech = sex, speech
				p.tokens, text = append(p.tokens, w), text+w.word+"\t"+w.pos+"\t"+w.lemma+"\n"
			}
			text += "</sp>\n"
		}
		plays, files[p.id+".vert"] = append(plays, p), text+"</doc>\n"
	}
	folder, dir := t.TempDir(), filepath.Join(t.TempDir(), "s.cts")
	for name, text := range files {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644))
	}
	w, err := index.OpenWriter(dir, index.Options{Language: "es"})
	must(t, err)
	_, err = w.AddFiles(t.Context(), []string{folder}, index.FileOptions{})
	must(t, errors.Join(err, w.Commit(t.Context()), w.Close()))
	return start(t, dir, Options{}), plays
}

// ask takes parameters that are not escaped.
func ask[T any](s *site, route, parameters string) T {
	s.t.Helper()
	values := url.Values{"n": {"1000"}}
	for pair := range strings.SplitSeq(parameters, "&") {
		if name, value, _ := strings.Cut(pair, "="); name != "" {
			values.Add(name, value)
		}
	}
	return decode[T](s.get("/api/" + route + "?" + values.Encode()).has(http.StatusOK))
}

// follow checks the rows in any answer against their concordances, and counts them.
func follow(s *site, asked string, answer any) (rows int) {
	switch answer := answer.(type) {
	case []any:
		for _, item := range answer[:min(len(answer), 30)] {
			rows += follow(s, asked, item)
		}
	case map[string]any:
		for _, member := range answer {
			rows += follow(s, asked, member)
		}
		for link, count := range map[string]any{"lines": cmp.Or(answer["count"], answer["matches"]), "reference_lines": answer["reference_count"]} {
			parameters, linked := answer[link].(map[string]any)
			if !linked {
				continue
			}
			values := url.Values{"n": {"1000"}, "sort": {"right"}}
			for name, value := range parameters {
				values.Set(name, value.(string))
			}
			reply := s.get("/api/concordance?" + values.Encode()).has(http.StatusOK)
			got, documents := decode[concordance](reply), map[string]bool{}
			for _, l := range got.Lines {
				documents[l.ID] = true
			}
			if want, has := answer["documents"]; float64(got.Total) != count || len(got.Lines) != got.Total ||
				has && float64(len(documents)) != want || strings.Contains(reply.body, `"warnings"`) {
				s.t.Errorf("%s: %v leads to %d lines in %d documents", asked, answer, got.Total, len(documents))
			}
			rows++
		}
	}
	return rows
}

func TestEveryRowLeadsToItsLines(t *testing.T) {
	s, _ := studySite(t)
	units := []string{"", "keep_accents=1", "attribute=lemma", "attribute=word", "attribute=pos", "pos=VERB", "attribute=lemma&pos=NOUN", "stopwords=el cantó"}
	asked := []string{
		"words?q=cant*", "words?q==Él", "words?q=stem:cantar&keep_accents=1", "words?q=cantar&lemma=1&pos=VERB", "words?q=a*&attribute=lemma",
		`words?q=[pos="DET|PRON"]&cql=1`, `words?q=[pos="PRON"]&cql=1&attribute=lemma`, "words?q=[]&cql=1",
		"words?by=stem", "words?by=suffix&keep_accents=1&stopwords=cantó", "words?by=stem&q=c*&pos=NOUN",
		"forms?q=cant* OR =Él OR mar~1", "dispersion?q=el NEAR/2 mar", "ngrams?q=mar&size=4",
		`collocates?q=[pos="VERB"] []&cql=1&attribute=lemma&min_freq=1`, "collocates?q=canto OR mar&left=0&right=2", `collocates?q="el el"&window=1&min_freq=1`,
		"sketch?q=cantar", "sketch?q=mar&pos=NOUN", "sketch?q=él&where=s.sent_id=s2", "sketch?q=mar&where=NOT s.sent_id=q1",
		"words?attribute=lemma&where=s.sent_id:q*", "ngrams?attribute=pos&where=s.sent_id:s*", "collocates?q=mar&attribute=word&min_freq=1&where=s.sent_id:q*",
		`freq?q=a:[] @[pos="NOUN"]&cql=1&by=a.lemma&by=target.word`, `freq?q=a:[deprel="obj"]&cql=1&by=a.head_lemma`, `freq?q="[.,?¿]"&cql=1&by=s.sent_id&by=match.word`,
		"keywords?where=year<1900&against=sp.sex=M&min_freq=0",
	}
	for _, unit := range units {
		asked = append(asked, "words?"+unit, "ngrams?"+unit, "collocates?q=mar&min_freq=1&"+unit, "keywords?where=sp.sex=F OR year=999&min_freq=0&"+unit)
	}
	for _, by := range []string{"year", "year/10", "sp.sex", "match.lemma", "match.word", "sp.sex&by=year/10", "match.pos&by=sp.sex", "year&by=match.pos", "match.pos&by=match.lemma"} {
		asked = append(asked, `freq?q="el canto" OR mar OR del&by=`+by, `freq?q=[pos="PRON|DET"] []&cql=1&by=`+by)
	}
	for _, request := range asked {
		route, parameters, _ := strings.Cut(request, "?")
		for _, where := range []string{"", "&where=NOT sp.sex=M&where=NOT year=1889"} {
			if route == "dispersion" {
				where += "&parts=1"
			}
			values, _ := url.ParseQuery(strings.NewReplacer("+", "%2B", ";", "%3B").Replace(parameters + where))
			if follow(s, request+where, decode[any](s.get("/api/"+route+"?"+values.Encode()).has(http.StatusOK))) == 0 {
				t.Errorf("%s has no rows with lines", request+where)
			}
		}
	}
}

func TestContextFiltersAgreeWithCountingByHand(t *testing.T) {
	s, plays := studySite(t)
	for _, c := range []struct {
		with, without, sex string
		left, right        int
	}{{"el", "", "", 2, 0}, {"mar", "", "", 1, 3}, {"", "canto", "", 3, 3}, {"canto", "el", "M", 2, 4}, {"ano", "", "", 5, 5}} {
		var want, got []string
		for _, p := range plays {
			for i, centre := range p.tokens {
				var marked []string
				barred := false
				for _, side := range [][2]int{{-1, c.left}, {1, c.right}} {
					for at := i + side[0]; at >= 0 && at < len(p.tokens) && (at-i)*side[0] <= side[1] && (c.sex == "" || p.tokens[at].sex == c.sex); at += side[0] {
						key := fold(p.tokens[at].word)
						if barred = barred || key == c.without; key == c.with {
							marked = append(marked, p.tokens[at].word)
						}
					}
				}
				if slices.Sort(marked); centre.word == "mar" && (c.sex == "" || centre.sex == c.sex) && !barred && (c.with == "" || marked != nil) {
					want = append(want, fmt.Sprint(p.year, centre.sex, marked))
				}
			}
		}
		where := "year:*"
		if c.sex != "" {
			where = "sp.sex=" + c.sex
		}
		for _, l := range ask[concordance](s, "concordance", fmt.Sprintf("q=mar&context=1&show=sp.sex&where=%s&with=%s&without=%s&left=%d&right=%d", where, c.with, c.without, c.left, c.right)).Lines {
			var marked []string
			if l.Marks != nil {
				for text, marks := range map[*string][][2]int{&l.Left: l.Marks.Left, &l.Right: l.Marks.Right} {
					for _, mark := range marks {
						marked = append(marked, (*text)[mark[0]:mark[1]])
					}
				}
			}
			slices.Sort(marked)
			got = append(got, fmt.Sprint(l.Fields.First("year"), l.Fields.First("sp.sex"), marked))
		}
		if !slices.Equal(got, want) || (len(want) == 0) != (c.with == "ano") {
			t.Errorf("%+v:\n got %v\nwant %v", c, got, want)
		}
	}
	s.get("/api/concordance?q=%3D%C3%89l&with=mar&right=3&left=0&where=path:*.conllu&n=1&context=3&show=match.pos,s.sent_id&format=csv").
		has(http.StatusOK, "right,with,match.pos,s.sent_id\n", ",Él,cantó del mar,mar,PRON,s1\n")
	s.get("/api/concordance?q=mar&with=(").has(http.StatusBadRequest)
	s.get("/api/concordance?q=mar&show=sp.age").has(http.StatusBadRequest, "no_field")
}

func TestLinesSortByFieldsRegionsAndTokens(t *testing.T) {
	s, plays := studySite(t)
	type key struct {
		year     int
		sex, pos string
	}
	var want, got []key
	for _, p := range plays {
		for _, w := range p.tokens {
			if fold(w.word) == "canto" {
				want = append(want, key{p.year, w.sex, w.pos})
			}
		}
	}
	slices.SortStableFunc(want, func(a, b key) int {
		return cmp.Or(strings.Compare(cmp.Or(a.sex, "none"), cmp.Or(b.sex, "none")), b.year-a.year, strings.Compare(a.pos, b.pos))
	})
	for _, l := range ask[concordance](s, "concordance", "q=canto&where=year:*&show=sp.sex,match.pos&sort=sp.sex,-year,match.pos").Lines {
		k := key{sex: l.Fields.First("sp.sex"), pos: l.Fields.First("match.pos")}
		_, _ = fmt.Sscan(l.Fields.First("year"), &k.year)
		got = append(got, k)
	}
	if !slices.Equal(got, want) || len(want) < 50 {
		t.Errorf(" got %v\nwant %v", got, want)
	}
}

func TestDispersionIsGriessAndPosKeepsOneTag(t *testing.T) {
	s, plays := studySite(t)
	for _, c := range []struct{ q, sex, pos string }{{}, {q: "*a*"}, {sex: "F"}, {q: "c*", sex: "M", pos: "NOUN"}, {pos: "VERB"}} {
		counts, sizes, all := map[string][4]float64{}, [4]float64{}, 0.0
		for i, p := range plays {
			for _, w := range p.tokens {
				if key := fold(w.word); c.sex == "" || w.sex == c.sex {
					sizes[i], all = sizes[i]+1, all+1
					if fits, _ := filepath.Match(cmp.Or(c.q, "*"), key); fits && w.pos == cmp.Or(c.pos, w.pos) {
						own := counts[key]
						own[i]++
						counts[key] = own
					}
				}
			}
		}
		where := map[bool]string{true: "year:*", false: "sp.sex=" + c.sex}[c.sex == ""]
		got := ask[wordList](s, "words", "q="+c.q+"&pos="+c.pos+"&where="+where).Words
		for _, w := range got {
			count, dp := 0.0, 0.0
			for i, own := range counts[w.Key] {
				count, dp = count+own, dp+math.Abs(own/float64(w.Count)-sizes[i]/all)/2
			}
			if count != float64(w.Count) || math.Abs(dp-w.DP) > 1e-9 {
				t.Errorf("%+v: %+v, want %v and %v", c, w, count, dp)
			}
		}
		if len(got) != len(counts) || len(got) == 0 {
			t.Errorf("%+v: %d words, want %d", c, len(got), len(counts))
		}
	}
	s.get("/api/words?pos=noun").has(http.StatusBadRequest, "no_pos", "NOUN")
}

func TestATableOfTwoCountsEachPair(t *testing.T) {
	s, plays := studySite(t)
	type cell struct{ matches, words int }
	want, got := map[[2]string]cell{}, map[[2]string]cell{}
	for _, p := range plays {
		for _, w := range p.tokens {
			pair := [2]string{fmt.Sprint(p.year / 10 * 10), w.sex}
			want[pair] = cell{want[pair].matches + strings.Count(w.word, "mar"), want[pair].words + 1}
		}
	}
	rows := ask[struct{ Rows []index.Frequency }](s, "freq", "q=mar&where=year:*&by=year/10&by=sp.sex").Rows
	for _, row := range rows {
		got[[2]string{row.Value, row.Value2}] = cell{row.Matches, row.Words}
	}
	if !reflect.DeepEqual(got, want) || len(rows) != len(want) || rows[0].Value != "990" {
		t.Errorf(" got %v\nwant %v", rows, want)
	}
	s.get("/api/freq?q=mar&by=year&by=sp.sex&format=csv").has(http.StatusOK, "value,value2,matches")
	s.get("/api/freq?q=mar&where=year/10>1880").has(http.StatusBadRequest, "step_compared")
}

func TestKeywordsTellWhatEachSideHolds(t *testing.T) {
	s, plays := studySite(t)
	women := 0
	for _, p := range plays {
		women += len(slices.DeleteFunc(slices.Clone(p.tokens), func(w token) bool { return w.sex != "F" }))
	}
	got, all := ask[index.Sides](s, "keywords", "where=sp.sex=F"), decode[struct{ Words int }](s.get("/api/stats")).Words
	want := index.Side{Filter: "NOT (sp.sex=F)", Documents: 6, Words: all - women, Languages: []index.FieldValue{{Value: "es", Documents: 6, Words: all - women}}}
	if got.Subcorpus.Words != women || !reflect.DeepEqual(got.Reference, want) {
		t.Errorf("got %+v, want %d words against %+v", got, women, want)
	}
}

func TestAContextCanBeARegion(t *testing.T) {
	s, _ := studySite(t)
	for parameters, want := range map[string][]string{
		"q=mar&context=s&where=path:plain.txt":                                  {"¿El |mar|?", "El Sr. |Mar| cantó del año.", "Cantaba el |mar|."},
		"q=cantaba OR año&context=p&where=path:plain.txt":                       {"¿El mar? Él canto, OR col·lecció; col.lecció. El Sr. Mar cantó del |año|.", "|Cantaba| el mar."},
		`q="mar él" OR =canto&context=s&where=path:plain.txt`:                   {"¿El |mar? Él| canto, OR col·lecció; col.lecció.", "Él |canto|, OR col·lecció; col.lecció."},
		`q=[lemma="mar|yo"]&cql=1&context=s&where=s.sent_id:(s1 OR q1)`:         {"Él cantó del |mar|, dámelo.", "Él cantó del mar, |dámelo|.", "¿Canta el |mar|?"},
		`q="de"&with="el"&cql=1&left=0&context=s&where=s.sent_id=s2`:            {"Él cantó |del| año, dámelo."},
		`q="mar"&with="\?"&cql=1&left=0&right=1&context=1&where=path:plain.txt`: {"El |mar|? Él"},
	} {
		var got []string
		for _, l := range ask[concordance](s, "concordance", parameters).Lines {
			got = append(got, l.Left+"|"+l.Match+"|"+l.Right)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s:\n got %q\nwant %q", parameters, got, want)
		}
	}
	s.get("/api/concordance?q=mar&context=verse").has(http.StatusBadRequest, "no_context", "p, s, sp")
}

func TestASketchAgreesWithTheColumnsOfItsTreebank(t *testing.T) {
	s, _ := studySite(t)
	pairs, relations, lemmas := map[[2]string]int{}, map[string]int{}, map[string]int{}
	for sentence := range strings.SplitSeq(fmt.Sprintf(treebank, 1, "mar")+fmt.Sprintf(treebank, 2, "año")+fmt.Sprintf(treebank, 3, "mar"), "\n\n") {
		tokens := map[string][]string{}
		for line := range strings.Lines(sentence) {
			if columns := strings.Split(line, "\t"); len(columns) == 10 {
				tokens[columns[0]] = columns
			}
		}
		for _, own := range tokens {
			if head := tokens[own[6]]; head != nil && own[7] != "punct" {
				for relation, ends := range map[string][2]string{own[7]: {head[2], own[2]}, own[7] + "_of": {own[2], head[2]}} {
					if lemmas[ends[0]]++; ends[0] == "mar" {
						pairs[[2]string{relation, ends[1]}]++
						relations[relation]++
					}
				}
			}
		}
	}
	got := ask[struct{ Partners []index.Partner }](s, "sketch", "q=mar").Partners
	for _, p := range got {
		count := pairs[[2]string{p.Relation, p.Word}]
		if score := 14 + math.Log2(2*float64(count)/float64(relations[p.Relation]+lemmas[p.Word])); p.Count != count || math.Abs(p.Score-score) > 1e-9 {
			t.Errorf("%+v, want %d and %f", p, count, score)
		}
	}
	if len(got) != 4 || len(pairs) != 4 || got[0].Relation != "det" {
		t.Errorf("got %v, want %v", got, pairs)
	}
	startWith(t, library).get("/api/sketch?q=mar").has(http.StatusBadRequest, "no_dependencies")
}
