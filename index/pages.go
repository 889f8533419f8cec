package index

// Page is where a document's text goes on to a printed page.
type Page struct {
	// Offset is in bytes of the document's UTF-8 text.
	Offset int `json:"offset"`
	// Label, such as "12" or "xii", is "" for a page that has none.
	Label string `json:"label"`
}
