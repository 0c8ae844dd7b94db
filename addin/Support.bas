Attribute VB_Name = "ScenpickSupport"
' What the generated macros and worksheet functions share. Python does all the work.
Option Explicit
Option Private Module

' Python starts a refusal with this, since only VBA can hand Excel an error value.
Private Const REFUSAL As String = "#SCENPICK!"

Public ScenpickHasStartedPython As Boolean

Public Function ScenpickAnswer(result As Variant) As Variant
    ScenpickAnswer = result
    If VarType(result) = vbString Then
        If Left$(result, Len(REFUSAL)) = REFUSAL Then ScenpickAnswer = CVErr(xlErrValue)
    End If
End Function

Public Function ScenpickNoPython(reason As String) As String
    ScenpickNoPython = "Python could not be started. In a terminal, the command scenpick doctor " & _
        "says why and how to mend it. (" & Left$(reason, 140) & ")"
End Function

Public Sub ScenpickSayNoPython(reason As String)
    MsgBox ScenpickNoPython(reason), vbExclamation, "scenpick"
End Sub

' RunPython fails where no workbook is open, so one is opened for it. The caller closes it.
Public Function ScenpickScratch() As Workbook
    If ActiveWorkbook Is Nothing Then Set ScenpickScratch = Workbooks.Add
End Function

Public Sub ScenpickClose(scratch As Workbook)
    ' On a Mac, Python is still running at this point and needs its workbook.
    #If Mac Then
    #Else
        If Not scratch Is Nothing Then scratch.Close False
    #End If
End Sub

' Before a button's work. The caller restores DisplayAlerts, and Excel the cancel key.
Public Sub ScenpickPrepare()
    #If Mac Then
    #Else
        ' Or after 90 seconds Excel says that it is waiting for an OLE action.
        Application.DisplayAlerts = False
        ' Python watches for Esc, and stops where that loses nothing.
        Application.EnableCancelKey = xlDisabled
        XLPy.SetAttr XLPy.Module("scenpick.excel.macros"), "names_given", ScenpickNames()
    #End If
End Sub

' Every name and its cells in one text. From Python, each would take calls between processes.
Private Function ScenpickNames() As String
    Dim one As Object, lines() As String, count As Long
    ReDim lines(0 To ActiveWorkbook.Names.count)
    On Error GoTo unknown
    For Each one In ActiveWorkbook.Names
        lines(count) = one.Name & one.RefersTo
        count = count + 1
    Next
    ScenpickNames = Join(lines, vbLf)
unknown:
End Function

' On a Mac, xlwings splits its message to Python at these two signs.
Public Function ScenpickRefuses(bookName As String) As Boolean
    ScenpickRefuses = InStr(bookName, "|") > 0 Or InStr(bookName, "=") > 0
    If ScenpickRefuses Then
        Application.StatusBar = False
        MsgBox "On a Mac, the buttons cannot work in a workbook with | or = in its name. " & _
            "Save it under another name.", vbExclamation, "scenpick"
    End If
End Function

' And it puts the workbook's name between double quotes in a shell, where these four are special.
Public Function ScenpickForShell(ByVal text As String) As String
    Dim sign As Variant
    For Each sign In Array("\", """", "$", "`")
        text = Replace(text, sign, "\" & sign)
    Next
    ScenpickForShell = text
End Function

' It names no workbook, so that one Python serves them all.
Public Function ScenpickServerCommand() As String
    Dim python As String
    python = GetConfig("INTERPRETER_WIN")
    If python = "" Then Err.Raise 1000, Description:="scenpick install has not been run"
    ScenpickHasStartedPython = True
    ScenpickServerCommand = """" & python & """ $server_arguments"
    If LCase$(GetConfig("SHOW CONSOLE")) = "true" Then
        ScenpickServerCommand = ScenpickServerCommand & " /showconsole"
    End If
End Function
