package eval

// A companion is a further query of a search, whose matches a question can read beside the
// search's own. It is a search by itself, with the same options, subcorpus and budget.

// Companion is one as plain data.
type Companion struct {
	Query       string
	Statistics  Statistics
	ListedTerms int
}

// Accompany adds a companion, and returns its number, from 1.
func (s *Search) Accompany(text string) int {
	other := s.collection.Search(s.ctx, text, s.options)
	if other.session != nil {
		other.session.End()
	}
	s.adopt(other)
	return len(s.companions)
}

// adopt takes a search that is then never released, since its budget is no longer its own.
func (s *Search) adopt(other *Search) {
	s.Charge(int(other.budget.used()))
	other.budget, s.companions = s.budget, append(s.companions, other)
}

func (s *Search) briefCompanions() (all []Companion) {
	for _, other := range s.companions {
		all = append(all, Companion{other.text, other.statistics, other.listedTerms})
	}
	return all
}

// followCompanions gives a deputy's search those that it lacks.
func (s *Search) followCompanions(brief *Brief) {
	for _, c := range brief.Companions[min(len(s.companions), len(brief.Companions)):] {
		other := s.collection.Survey(s.ctx, brief.Where...)
		other.parse(c.Query, brief.options())
		if other.statistics, other.listedTerms = c.Statistics, c.ListedTerms; c.Statistics.Spellings != nil {
			other.splitLanguages()
		}
		other.statistics.Holding = nil
		s.adopt(other)
	}
	for _, other := range s.companions {
		other.ctx = s.ctx
	}
}

// Under returns the document as a companion sees it, and whether that may have matches in it.
func (d Document) Under(companion int) (_ Document, candidate bool) {
	s := d.view.searcher
	searchers := s.companions[companion-1].searchers
	other := searchers[min(s.number, len(searchers)-1)].Candidate(d.Number) // a deputy has only its own
	return other, other.view.result.Has(d.Number)
}
