package stem

// A profile lists what is typical of a language. Languages that share a word
// must all list it, or it counts against those that do not.
type profile struct {
	lang Language
	// Words of up to eight letters, by how often they occur. Elided words are
	// listed without their apostrophe, and old spellings beside the current.
	commonest, common, occasional string
	// Endings of up to four letters count for words that no profile lists.
	endings string
	letters string
}

// Points grow roughly as the logarithm of how much likelier a clue makes a language.
const (
	commonestPoints  = 9
	commonPoints     = 7
	occasionalPoints = 4
	letterPoints     = 4
)

// endingPoints is indexed by an ending's length in letters.
var endingPoints = [longestClueEnding + 1]int{0, 1, 3, 4, 4}

// profiles is in order of preference, which settles ties. The last ones draw
// away the languages without a stemmer that share short words with the others.
var profiles = [...]profile{
	{
		lang:      Spanish,
		commonest: "de la que y el en a los se del las un por con no una su al lo",
		common: "es para le me sus como más pero si sin mi era había yo ya él qué muy ha o este esta todo cuando sobre " +
			"fue ni entre también hasta dos desde ella sí así les nos ser son está tan te bien donde hay han bueno " +
			"hombre mujer después aunque usted pues porque eso esto ese esa aquel aquella dijo tiene puede años " +
			"ahora siempre entonces hacer otro otra otros mismo sólo uno tenía estaba ellos quien mucho hizo fueron",
		occasional: "á ó é e fué mas tu tú mí he don casa vida vez día días tiempo año nada todos toda todas cada " +
			"algo antes parte señor señora ojos mano noche padre madre hijo hija cual cuál cómo dónde quién " +
			"durante según sido va da poco gran menos tanto mundo nunca luego allí aquí estos estas unos unas " +
			"mis hoy nuevo nueva ciudad mayor sea será eran están hacia hace cosa tal ver tres contra solo " +
			"sino primera primer gobierno decir dice voy soy estoy tengo quiero gracias hola buenos agua dios " +
			"nuestro nuestra mientras nadie hecho fuera otras cuanto mejor viene comer libro niño niña tarde ante " +
			"tras debe pueden tienen quiere trabajo personas cuatro cinco segundo además misma algún alguna algunos " +
			"muchos muchas mañana ayer gente veces aún sean haber habían pronto puerta cuerpo",
		endings: "a o e s os as es ar er ir ía ón ión ción sión ones dad ades ado ada ados adas ido ida idos idas " +
			"ando endo aba aban ían aron eron ió ó í an en al ales ente ento ble bles illo illa ero era eros " +
			"ico ica oso osa ismo ista cia cias mos arse ose ores jo ja jos jas je jar ez " +
			"ia ias io ios lla llo ivo iva ivos ivas icos icas or dor nte ntes ntos nal rio ria ura nza eza sta stas é á",
		letters: "áéíóúñ",
	},
	{
		lang:      Portuguese,
		commonest: "de a que e o do da os não se um com para em uma as no na",
		common: "por é ao dos das como mais me lhe mas à eu sua seu era ou foi ele ela elle ella muito já quando sem " +
			"nos nas tinha pelo pela seus suas meu minha só nem até também bem são há depois isso isto tão ainda " +
			"esta este está ser aos às entre sobre tem disse onde você estava havia então assim tudo porque",
		occasional: "á d n l nao ha lá te tu lo la lhes num numa pelos pelas eles elas elles aquelle aquella aquele " +
			"aquela esse essa todo todos toda todas casa vida vez dia dias tempo ano anos annos nada cada antes parte " +
			"senhor senhora olhos mão noite pai pae mãe filho filha homem mulher qual quem durante sido vai pouco " +
			"grande menos tanto mundo nunca logo ali aqui estes estas hoje novo nova cidade maior seja será eram " +
			"estão coisa cousa tal ver três contra primeira governo dizer diz vou sou estou tenho quero obrigado " +
			"olá bom boa água deus nosso nossa outro outra outros mesmo sempre agora fazer pode ter pois dois " +
			"duas desde foram tambem sim si vos teu fez faz melhor comer livro tarde algum alguma quanto voce " +
			"deste desta neste nesta dele dela deles nova novos novas segundo primeiro mesma outras muitos muitas gente " +
			"quer podem deve têm trabalho pessoas quatro cinco feito qualquer ninguém alguns além porém uns umas",
		endings: "a o e s os as es ar er ir ia ão ção ões ães dade ades ado ada ados adas ido ida idos idas ando endo " +
			"indo ava avam iam aram am em ou eu iu ei al ais aes eis ente ento vel inho inha eiro eira iros " +
			"ico ica oso osa ismo ista cia cias mos ores lho lha lhos nha nho gem ça ço sse ez " +
			"ias io ios ivo iva ivos ivas icos icas or dor nte ntes ntos nal rio ria ura nça eza sta stas á cao coes",
		letters: "áàâãçéêíóôõú",
	},
	{
		lang:      Galician,
		commonest: "de a que e o do da en os non se un unha para as no na",
		common: "por con é ao á dos das como máis me lle pero súa seu era ou foi el ela moi xa cando sen nos nas tiña " +
			"polo pola seus súas nin ata tamén ben son hai despois aínda co coa esta este está ser aos ás entre " +
			"sobre ten dixo onde dun dunha nun nunha cun cunha ó porque galicia galego galega xunta",
		occasional: "eu meu miña só iso isto tan estaba había entón así todo todos toda todas mais te ti che lles lo la " +
			"polos polas cos coas eles elas ese esa aquel aquela casa vida vez día días tempo ano anos nada cada antes " +
			"parte señor señora ollos man noite pai nai fillo filla home muller cal quen durante sido vai pouco " +
			"gran grande menos tanto mundo nunca logo alí aquí estes estas hoxe novo nova cidade maior sexa será eran " +
			"están cousa tal ver tres contra primeira goberno dicir di vou estou teño quero grazas ola bo boa auga " +
			"deus noso nosa outro outra outros mesmo sempre agora facer pode ter pois dous dúas desde foron si vos " +
			"teu fixo fai mellor comer libro tarde algún algunha canto moito moitos xente teñen deste desta neste " +
			"nesta segundo ademais mentres uns unhas neno nena algo lingua " +
			"ós galegos galegas dese desa nese nesa destes destas neles nel del dela deles duns aqueles quere fan " +
			"poden debe tiñan moita moitas outras mesma calquera ninguén alguén algúns mañá onte traballo " +
			"proxecto concello persoas primeiro nova novos novas dende xeito xeral hai catro cinco tras feito",
		endings: "a o e s os as es ar er ir ía ón ión ción sión óns dade ades ado ada ados adas ido ida idos idas ando " +
			"endo indo aba aban ían aron eron an en ou eu iu ei al ais eis ente ento ble bles bel iño iña eiro eira " +
			"iros ico ica oso osa ismo ista cia cias mos arse ores llo lla llos xe xo xa xes xas xos lle lles ouse " +
			"ez ia ias io ios ivo iva ivos ivas icos icas or dor nte ntes ntos nal rio ria ura nza eza sta stas á " +
			"ns xen xar zo zos iuse euse",
		letters: "áéíóúñ",
	},
	{
		lang:      Catalan,
		commonest: "de la i que el a l d en un les per els del amb una no va es",
		common: "al s és més com hi ho dels als seu seva però si ha han van o era molt també quan tot aquest aquesta " +
			"li ja perquè què sense fins són havia entre sobre ser pel això ni em jo ell ella seus seves fer",
		occasional: "m n t se me te ens us on bé així després ara sempre mai res tots totes tota cada altre altra altres " +
			"mateix aquell aquella aquests casa vida dia dies temps any anys part senyor ulls mà nit pare mare fill " +
			"home dona qual qui durant estat està estava poc gran menys tant tan món aquí avui nou nova ciutat cosa " +
			"tres dos dues contra primera primer govern dir diu vaig sóc tinc vull gràcies hola bon bona aigua " +
			"nostre meu meva pot té tenia fa fet doncs encara només des uns unes pels cap sí gent mentre segons he",
		endings: "a e s t es ar er ir ia ió ció ions tat tats at ats ada ades it its ida ut ant ent ents ment ava aven " +
			"ien en em eu al als ble bles ic ics ica ós osa isme ista cia cies ors eix ix ny nys ig ll lls à ès iu iva or dor",
		letters: "àçèéíïòóú·",
	},
	{
		lang:      French,
		commonest: "de la et le à l il les un d en que une des est du qui pas elle je",
		common: "qu ne dans se ce s n pour au vous sur son sa ses par plus avec lui a était avait mais on comme tout me " +
			"nous c j m y si bien cette ils aux ou où sont mon ma sans même dit leur été être fait ces deux très",
		occasional: "t tu te moi toi ai as ont suis avez faire peu tous toute toutes quand encore aussi alors après avant " +
			"rien jamais toujours homme femme jour jours temps vie yeux main nuit père mère fille monsieur madame " +
			"là ça cela dont donc puis car ni non oui entre sous chez vers depuis autre autres grand grande petit " +
			"petite peut va mes votre notre leurs elles étaient fut avoir dire voir monde maison bonjour merci eau bon",
		endings: "e s t es er ir é ée és ées ait ais ient ant ent ents ment tion ions ité eur eurs eux euse aux eau ez " +
			"ons ique ques ble bles elle ette oir oire aire ière ier isme iste ence ance ille ure age oi ois ain",
		letters: "àâçèéêîôùûëï",
	},
	{
		lang:      Italian,
		commonest: "di e che la il a un non in per si l una le del",
		common: "è con i da della al era mi lo ma come più gli se nel alla d dei delle ha sua suo io anche o sono ne ci " +
			"nella dell all questo questa quella quel ed aveva lei lui tutto cui così perché quando ad degli dal",
		occasional: "c s m n ti vi me te tu no ho hai ai sul sulla dalla alle nell dall sull col nei tra fra poi già mai " +
			"ora ancora sempre senza dopo prima molto poco tanto ogni tutti tutta tutte altro altra altri egli ella " +
			"loro mio mia suoi sue casa vita giorno tempo anni parte signor signora occhi mano notte padre madre uomo " +
			"donna quale chi dove cosa essere stato stata fu erano disse fare fatto due grande mondo qui bene perchè " +
			"quello può fa va uno solo li sì né nè ciao grazie buon acqua hanno contro quanto libro",
		endings: "a o e i are ere ire ato ata ati ate ito ita uto uta ando endo ava eva iva vano ano ono ò ì à ità ione " +
			"ioni ente enti ento bile ale ali ico ica ici che chi oso osa ismo ista enza anza etto etta ello ella " +
			"tto tta tti tte ssi sse sso zza glio glia ore ori iamo rsi ia io ni ri li ti",
		letters: "àèéìòù",
	},
	{
		lang:      Romanian,
		commonest: "de și în a să cu la se nu o că pe un din",
		common: "mai ce care i l ca lui el ea era e este pentru dar am ar au al ei fi când cum dacă după prin își îi " +
			"le lor cel tot fost sunt mă sau ai eu iar așa până fără si",
		occasional: "in sa s n m d ne te tu mi ți vă îl îmi va vor ale cea cei cele unei unui acest această asta aceea " +
			"acum atunci aici apoi nici numai foarte bine toate toți două doi ani zi casa casă timp om ochii mare " +
			"avea are face zise poate spre între către despre sub peste într dintr unde cine noi voi meu mea său " +
			"nimic ceva chiar încă decât căci cînd sînt da ba cât mult bună apă ziua dupa daca fara pre",
		endings: "a e i ă ul ului lor ilor elor ile ele ea ii ie iei ei at it ut ată ate are ire ând ind ește ești ează " +
			"esc ască ău au ui uri ție ții ți tate ică oare tor ase ise use ia ic ta te",
		letters: "ăâîșț",
	},
	{
		lang:      English,
		commonest: "the of and to a in that is was it i for he",
		common: "with as his on be at by you had not this are her she but from or have an they which we were all s " +
			"there their been has will would one if my so no him what when who can said",
		occasional: "t me do does did up out about into than then them these those its our your more some any other only " +
			"also may could should how now new time like just over after before such very well most where here " +
			"each between through because see use used first two man people make know hello world good day don",
		endings: "s t e d y ing ings ed ly tion ions ness ment ent ity ies ous ful less ble ship er ers th ght ck ow ay " +
			"ts ds ks ry ty al ive ure age ence ance",
	},
	{ // German
		commonest: "der die und in den von zu das ist nicht ein sie ich es",
		common: "mit sich des auf für im dem eine als auch an er so aus hat dass daß nach wird bei war wie aber " +
			"noch einer einen einem um am sind wir nur oder wenn man was da du",
		occasional: "werden über vor zum zur bis mehr durch sein seine ihr ihm ihn mir mich haben hatte kann schon sehr doch guten",
		endings:    "e t n en er ung ngen keit heit lich isch chen sch cht ten ern",
		letters:    "äöüß",
	},
	{ // Dutch and the Scandinavian languages
		commonest: "de het een en van in dat is og och att i det er",
		common: "te op ik je niet zijn met die voor hij ze aan ook als maar om er was dan bij naar uit " +
			"på som at til av af är för ikke inte jeg jag har den med han et ett",
		occasional: "nog wel heeft hebben wordt worden door over deze dit wat geen zij we me al zo of men var vi du sig fra",
		endings:    "e t n en er ijk lijk heid ngen cht ten aar ij",
		letters:    "åøæäö",
	},
	{ // Latin
		commonest: "et in est non ut ad cum quod qui",
		common: "sed quae quam si de ex a ab per esse sunt enim atque ac aut nec neque etiam autem hoc quia eius " +
			"se me te quo qua quid nam inter",
		occasional: "e id ea eum eo ille haec hic sic tamen iam erat sit pro sub ita vel nos vos tu ego mihi sibi omnia " +
			"omnes nihil nisi quibus res ante post sine tam una",
		endings: "a e i o s t um us is ae am em it at nt tur ibus orum arum ique mque sque unt tio tis ium are ere os as es ia",
	},
	{ // Slavic languages, Hungarian, Finnish, Turkish and Basque
		commonest: "w z nie się na i je to że az ja bir ve eta",
		common: "a o do jest jak po co ale od za tak czy przez dla go ze se v s u k da su ne si by " +
			"és hogy nem egy is el ha on ei oli että bu ile için de ez du",
		occasional: "tego jego był było tylko już jako jsem byl ali kao bi sa te ma mi mu ten ta ty meg van hän kun daha zen",
		endings:    "a e i o y ie ch ego ych ski ska nie em om ov ou ak ek ik ok nak ás és ot et ni ban ben ssa sta lla lar ler ko en",
		letters:    "łáäéíóöúüý", // ł stands for every Latin letter without a code of its own.
	},
}
