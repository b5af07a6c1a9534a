' Called from Python, for what a user may have done to a result sheet besides changing its cells.
Option Explicit
Option Private Module

Private Const MANY_ROWS As Long = 1000

' The numbers of notes, of charts, and of the area's cells that have a fill.
Public Function XlsparesExtras(ByVal bookName As String, ByVal sheetName As String, ByVal address As String) As String
    Dim sheet As Worksheet
    Set sheet = Workbooks(bookName).Worksheets(sheetName)
    XlsparesExtras = (sheet.Comments.Count + Threads(sheet)) & " " & sheet.ChartObjects.Count & " " & _
        Str$(Coloured(sheet.Range(address)))
End Function

' Only the newer Excels have threaded comments.
Private Function Threads(ByVal sheet As Object) As Long
    On Error Resume Next
    Threads = sheet.CommentsThreaded.Count
End Function

Private Function Coloured(ByVal area As Range) As Double
    Dim index As Variant
    index = area.Interior.ColorIndex
    If IsNull(index) Then
        If area.CountLarge > 1 Then Coloured = Coloured(Half(area, True)) + Coloured(Half(area, False))
    ElseIf index <> xlColorIndexNone Then
        Coloured = area.CountLarge
    End If
End Function

' Our rows are mostly of one look, so they are parted first. But a long area may have a column that differs.
Private Function Half(ByVal area As Range, ByVal first As Boolean) As Range
    Dim height As Long, breadth As Long, byRows As Boolean
    height = area.Rows.Count
    breadth = area.Columns.Count
    byRows = breadth = 1 Or (height > 1 And height <= MANY_ROWS)
    If byRows And first Then
        Set Half = area.Resize(height \ 2)
    ElseIf byRows Then
        Set Half = area.Cells(height \ 2 + 1, 1).Resize(height - height \ 2, breadth)
    ElseIf first Then
        Set Half = area.Resize(height, breadth \ 2)
    Else
        Set Half = area.Cells(1, breadth \ 2 + 1).Resize(height, breadth - breadth \ 2)
    End If
End Function
