Attribute VB_Name = "ScenpickClosing"
' In the add-in only. A workbook that closes leaves Python running, for the others that use it.
Option Explicit

#If Mac Then
#Else
Public Sub Auto_Close()
    ' Nothing here may stop Excel from closing.
    On Error Resume Next
    If ScenpickHasStartedPython Then KillPy
End Sub
#End If
