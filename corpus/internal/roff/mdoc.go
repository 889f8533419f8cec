package roff

import (
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// mdocMacro runs a macro of the BSD package. They all start with a capital or "%".
func (p *page) mdocMacro(name string, list []string) {
	switch name {
	case "Dd", "Os", "Bk", "Ek", "Bf", "Ef", "Sm", "Tg":
	case "Pp", "Lp", "Bl", "El", "Rs", "Re":
		p.out.Gap(flow.Line)
	case "Bd", "Ed":
		p.out.Gap(flow.Line)
		p.unfilled = len(list) > 0 && (list[0] == "-literal" || list[0] == "-unfilled")
	case "Sh", "Ss", "It", "Dl", "D1":
		p.ownLine(p.phrase(list))
	case "Nd":
		p.text("- " + p.phrase(list))
	default:
		if isCallable(name) {
			p.text(p.phrase(append([]string{name}, list...)))
		} else if name != "" && (name[0] == '%' || 'A' <= name[0] && name[0] <= 'Z') {
			p.text(p.phrase(list))
		}
	}
}

// isCallable reports whether word is a macro that may stand among arguments.
func isCallable(word string) bool {
	const names = " Ac Ad An Ao Ap Aq Ar At Bc Bo Bq Bx Cd Cm Dc Do Dq Dv Em Er Ev Fa Fc Fl Fn Fo Ft Fx Ic In Li Lk Ms Mt" +
		" Nm No Ns Nx Oc Oo Op Ox Pa Pc Pf Po Pq Qc Ql Qo Qq Sc So Sq St Sx Sy Ta Tn Ux Va Vt Xc Xo Xr "
	return len(word) == 2 && strings.Contains(names, " "+word+" ")
}

func isClosing(word string) bool { return len(word) == 1 && strings.Contains(".,:;)]?!", word) }

// phrase joins the arguments of a line, running the macros among them.
func (p *page) phrase(list []string) string {
	end := len(list)
	for end > 0 && isClosing(list[end-1]) {
		end--
	}
	var text strings.Builder
	var closers []string
	space := ""
	add := func(word, next string) {
		if !isClosing(word) {
			text.WriteString(space)
		}
		text.WriteString(word)
		space = next
	}
	for i := 0; i < end; i++ {
		word := list[i]
		hasArgument := i+1 < end && !isCallable(list[i+1]) && !isClosing(list[i+1])
		switch pair := lookup("Op [] Bq [] Pq () Aq <> Dq “” Qq \"\" Sq ‘’ Ql ‘’", word); {
		case pair != "":
			add(pair[:len(pair)/2], "")
			closers = append(closers, pair[len(pair)/2:])
		case word == "(" || word == "[":
			add(word, "")
		case word == "Fl":
			add("-", "")
		case word == "Ns":
			space = ""
		case word == "Xr" && i+2 < end:
			add(list[i+1]+"("+list[i+2]+")", " ")
			i += 2
		case word == "Nm" && !hasArgument:
			add(p.name, " ")
		case word == "Nm" && p.name == "" && len(list[i+1]) < 100:
			p.name = list[i+1]
		case !isCallable(word):
			add(word, " ")
		}
	}
	for i := range closers {
		text.WriteString(closers[len(closers)-1-i])
	}
	return text.String() + strings.Join(list[end:], "")
}
