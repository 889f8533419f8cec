package corpus

import (
	"encoding/base64"
	"strings"
	"testing"
)

const envelope = "From ana@example.org Tue Mar  4 10:00:00 2003\n"

// multipart joins parts, each of which is its header, a blank line and its body.
func multipart(kind string, parts ...string) string {
	return "Content-Type: multipart/" + kind + "; boundary=" + kind + "\n\n--" + kind + "\n" +
		strings.Join(parts, "\n--"+kind+"\n") + "\n--" + kind + "--\n"
}

func attachment(header, content string) string {
	return header + "\nContent-Transfer-Encoding: base64\n\n" + base64.StdEncoding.EncodeToString([]byte(content))
}

func TestMessages(t *testing.T) {
	const plain, html = "Content-Type: text/plain", "Content-Type: text/html"
	for _, c := range []struct{ name, raw, want string }{
		{
			"heading", "Date: Tue, 4 Mar 2003 10:00:00 +0100\nTo: b@c\nFrom: =?iso-8859-1?Q?Jos=E9?= <a@b>\nX-Mailer: no\n" +
				"Subject: =?utf-8?B?cmV1bmk=?=\n =?utf-8?Q?=C3=B3n_hoy?=\n\nhola",
			"reunión hoy\nJosé <a@b>\nb@c\n2003-03-04\nhola",
		},
		{"bare bytes", "Subject: a\xf1o\n\nni\xf1o", "año\nniño"},
		{"no blank line", "Subject: a\nuna carta", "a\nuna carta"},
		{"quoted-printable", plain + "; charset=latin1\nContent-Transfer-Encoding: Quoted-Printable\n\nbiblio= \nteca =93a=f1o=94 1=2\x0c=E9", "biblioteca “año” 1=2\né"},
		{"base64 and a footer", attachment(plain, "año") + "\n-- \nlista", "año\n--\nlista"},
		{"declared", plain + "; charset=\"KOI8-R\"\n\n\xcd\xc9\xd2", "мир"},
		{"misdeclared", plain + "; charset=us-ascii\n\na\xf1o", "año"},
		{"utf-16", attachment(plain+"; charset=utf-16", restore(t, "año", "utf-16le-bom")), "año"},
		{"flowed", plain + "; format=flowed\n\n> una \n> cita\nuna \nfrase\n-- \nAna", "> una cita\nuna frase\n--\nAna"},
		{"delsp", plain + "; format=flowed; delsp=yes\n\nbiblio \nteca  \nnueva", "biblioteca nueva"},
		{"html", html + "\n\n<meta charset=koi8-r><style>p{}</style><p>\xcd\xc9\xd2<p>a&ntilde;o", "мир\naño"},
		{"alternatives", multipart("alternative", "\nuna vez", html+"\n\n<b>una</b> vez"), "una vez"},
		{"stub alternative", multipart("alternative", "\nver HTML", html+"\n\n<p>el texto de verdad"), "el texto de verdad"},
		{"part without a header", multipart("mixed", "sin cabecera", "\n--mixedno\nsigue"), "sin cabecera\n--mixedno\nsigue"},
		{"comments", plain + " (a); charset=koi8-r (b)\nContent-Transfer-Encoding: base64 (c)\n\nzcnS", "мир"},
		{"emlx", "16   \nSubject: a\n\nhola<?xml version=\"1.0\"?>\n<plist><key>flags</key></plist>\n", "a\nhola"},
		{"partial emlx", "999\n" + multipart("mixed", "\nhola", "Content-Type: application/pdf\nX-Apple-Content-Length: 7\n\n"), "hola"},
		{"signed", multipart("signed", "\nfirmado", "Content-Type: application/pgp-signature\n\nxyz"), "firmado"},
	} {
		t.Run(c.name, func(t *testing.T) {
			inTree(t, map[string]string{"lf.eml": c.raw, "crlf.eml": strings.ReplaceAll(c.raw, "\n", "\r\n")})
			r := walk(t, Options{}, ".")
			expect(t, r.described(), "mail utf-8 true "+c.want, "mail utf-8 true "+c.want)
			expect(t, append(r.skips, r.warnings...))
		})
	}
}

func TestAttachmentsAreMembers(t *testing.T) {
	inTree(t, map[string]string{"a.eml": multipart("mixed",
		"\ncuerpo",
		attachment("Content-Type: application/octet-stream\nContent-Disposition: attachment; filename*=iso-8859-1''a%F1o.docx", wordFile(t)),
		attachment("Content-Type: text/plain; charset=cp850; name=\"../n.txt\"", "ni\xa4o"),
		attachment("Content-Type: text/plain; name=n.txt", "otro"),
		attachment("Content-Type: image/png", strings.Repeat("\x00\x01\x02", 50)),
		"Content-Type: message/rfc822\n\nSubject: reenviado\n\ndentro",
	)})
	r := walk(t, Options{Format: "mail"}, ".")
	expect(t, r.ids, "a.eml", "a.eml/año.docx", "a.eml/n.txt", "a.eml/3-n.txt", "a.eml/part-5.eml")
	expect(t, r.texts, "cuerpo\n", "cuerpo\nnota\n", "niño", "otro", "reenviado\ndentro\n")
	expect(t, r.skips, "a.eml/part-4: binary data, or text that needs --encoding")
	expect(t, walk(t, Options{Exclude: []string{"*.txt", "part-*"}}, ".").ids, "a.eml", "a.eml/año.docx")
}

func TestMailbox(t *testing.T) {
	long := strings.Repeat("palabra\n", headSize/4)
	box := envelope + "Subject: uno\n\n>From aquí\nFrom allí\n\n" + envelope + "Subject: dos\n\n" + long + "\n" + envelope + "Subject: tr\xe9s\n"
	inTree(t, map[string]string{"a.mbox": box, "Inbox": strings.ReplaceAll(box, "\n", "\r\n"), "2003.gz": gzipped(t, box)})
	for _, name := range []string{"a.mbox", "Inbox", "2003.gz", "-"} {
		r := walk(t, Options{Stdin: strings.NewReader(box)}, name)
		expect(t, r.ids, name+"/1", name+"/2", name+"/3")
		expect(t, r.texts, "uno\nFrom aquí\nFrom allí\n", "dos\n"+long, "trés\n")
	}

	defer func(usual int) { maxMessage = usual }(maxMessage)
	maxMessage = 1000
	inTree(t, map[string]string{"a.mbox": box, "b.eml": "Subject: dos\n\n" + long})
	r := walk(t, Options{}, ".")
	expect(t, r.ids, "a.mbox/1", "a.mbox/3")
	expect(t, r.skips, "a.mbox/2: "+errLongMessage.Error(), "b.eml: "+errLongMessage.Error())
}

func TestMailboxWithoutDates(t *testing.T) {
	const later = "From \nSubject: dos\n\nFrom here\nFrom eva@example.org\nSubject: tres"
	inTree(t, map[string]string{"Inbox": "From \nSubject: uno\n\n" + later, "headless.mbox": "Subject: uno\n\n" + later})
	for _, name := range []string{"Inbox", "headless.mbox"} {
		expect(t, walk(t, Options{}, name).texts, "uno\n", "dos\nFrom here\n", "tres\n")
	}
}

func TestWhatIsTakenForMail(t *testing.T) {
	inTree(t, map[string]string{
		"maildir": "Received: by a\nFrom: ana\n\nhola",
		"memo":    "From: ana\nTo: eva\n\nhola",
		"not.eml": "hola",
		"patch":   "From 0123abc Mon Sep 17 00:00:00 2001\nFrom: ana\n\nhola",
	})
	var formats []string
	for _, d := range walk(t, Options{}, ".").documents {
		formats = append(formats, d.Format)
	}
	expect(t, formats, "mail", "text", "text", "text")
}
