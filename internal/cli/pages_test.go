package cli

import "testing"

func TestPages(t *testing.T) {
	inFolder(t, map[string]string{"a.xml": "<TEI><text><p>uno <pb n='x\u009bii'/>dos <pb n='=1'/>tres</p></text></TEI>"})
	ctsearch(t, "index", "s.cts", "a.xml").succeeds()
	ctsearch(t, "search", "s.cts", "tres").shows("1: [p. =1] uno dos tres")
	ctsearch(t, "kwic", "s.cts", "uno OR tres", "-C", "0", "--json").prints(lines(
		`{"id":"a.xml","line":1,"offset":0,"left":"","match":"uno","right":""}`,
		`{"id":"a.xml","line":1,"offset":8,"left":"","match":"tres","right":"","page":"=1"}`))
	ctsearch(t, "kwic", "s.cts", "tres", "-C", "0", "--show", "page", "--csv").shows("right,page\na.xml,1,8,,tres,,'=1")
	ctsearch(t, "kwic", "s.cts", "tres", "--show", "page").shows("a.xml:1  =1  uno dos  tres")
	ctsearch(t, "ls", "s.cts", "--show", "page").fails("page")
	ctsearch(t, "search", "s.cts", "dos").shows(`[p. x\u009bii]`)
}
